// Package workbooks defines the templates. All their data is invented.
package workbooks

import "fmt"

// Lead is the example that lies in a new inbox.
const Lead = "flooring.xlsx"

type row = []any

// table is a sheet: a header, then data.
type table struct {
	name string
	rows []row
}

// template is a plan, and the paragraphs that say what it shows.
type template struct {
	title  string
	about  []string
	tables []table
}

// All gives the bytes of each template by its file name.
func All() (map[string][]byte, error) {
	files := map[string][]byte{}
	for name, t := range map[string]template{
		"blank.xlsx": blank(), Lead: flooring(),
		"flow-line.xlsx": flowLine(), "lot-sized.xlsx": lotSized(), "parallel.xlsx": parallel(), "shop.xlsx": shop(),
	} {
		data, err := t.render()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		files[name] = data
	}
	return files, nil
}

const invented = "This is an example. The factory, its customers and all figures are invented."

func blank() template {
	settings := []row{{"Setting", "Value"}}
	for _, s := range settingNotes {
		settings = append(settings, row{s.name})
	}
	return template{
		title: "A plan for Taktbox",
		about: []string{
			"Fill in Orders and Times, and choose a Layout in Settings. All other sheets and settings may stay empty.",
			"Times has a row for each step of a product on each machine that can do it. If you prefer a column for each machine, see the example flooring.xlsx.",
		},
		tables: []table{
			{"Settings", settings},
			{"Orders", []row{{"Order", "Product", "Quantity", "Release", "Due", "Weight", "Earliness weight", "Lot size"}}},
			{"Times", []row{{"Product", "Step", "Machine", "Time"}}},
			{"Machines", []row{{"Machine", "Available from", "Last product", "Buffer", "Group"}}},
			{"Setups", []row{{"Machine", "From", "To", "Time"}}},
			{"Shifts", []row{{"Machine", "Days", "From", "To"}}},
			{"Downtime", []row{{"Machine", "From", "To"}}},
			{"Progress", []row{{"Order", "Step", "Machine", "Started", "Finished", "Quantity done"}}},
		},
	}
}

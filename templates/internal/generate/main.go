// Generate writes the templates into the current folder, and the lead example into ../inbox.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/taktbox/taktbox/templates/internal/workbooks"
)

func main() {
	files, err := workbooks.All()
	if err != nil {
		log.Fatal(err)
	}
	files[filepath.Join("..", "inbox", workbooks.Lead)] = files[workbooks.Lead]
	for name, data := range files {
		if err := os.WriteFile(name, data, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

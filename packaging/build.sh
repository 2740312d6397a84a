#!/usr/bin/env bash
# Builds the archives and the .deb into dist/. "make dist" sets VERSION, NFPM and TOOLS.
# PLATFORMS may name others, such as linux/arm64 or darwin/amd64.
set -euo pipefail
cd "$(dirname "$0")/.."
export CGO_ENABLED=0
platforms=${PLATFORMS:-linux/amd64 windows/amd64 darwin/arm64}
stage=$PWD/dist/stage
host=$stage/taktbox-host

# licences prints the licence of Go, and of each module that is linked into the program.
licences() {
	printf 'Taktbox holds the software below, each under its own licence.\n'
	cat packaging/highs-notice.txt
	printf '\n==== Go ====\n\n'
	cat "$(go env GOROOT)/LICENSE"
	GOOS=$1 GOARCH=$2 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/taktbox |
		sort -u | while read -r path version dir; do
		printf '\n==== %s %s ====\n\n' "$path" "$version"
		find "$dir" -maxdepth 1 -type f -iregex '.*/\([a-z]*-\)?\(licen[cs]e\|copying\|notice\)[^/]*' | sort | xargs -d '\n' cat | grep '' ||
			{ echo "$path has no licence file" >&2; exit 1; }
	done
}

# add_highs goes on without HiGHS only where it has no wheel, which is exit status 2.
add_highs() {
	local kept=$TOOLS/highs-${1/\//-}
	[ -f "$kept/LICENSE.txt" ] || "$host" setup-highs --platform "$1" --dir "$kept" || [ $? = 2 ]
	[ ! -f "$kept/LICENSE.txt" ] || cp -r "$kept" "$2/highs"
}

fill() {
	local os=$1 arch=$2 folder=$3
	mkdir -p "$folder"/{templates,completions}
	GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w -X main.version=$VERSION" -o "$folder/" ./cmd/taktbox
	cp -r README.md LICENSE docs "$folder/"
	cp templates/*.xlsx "$folder/templates/"
	licences "$os" "$arch" >"$folder/THIRD-PARTY.txt"
	for shell in bash zsh fish powershell; do
		"$host" completion $shell >"$folder/completions/taktbox.${shell/powershell/ps1}"
	done
	add_highs "$os/$arch" "$folder"
	chmod -R u=rwX,go=rX "$folder"
}

deb() {
	"$host" service unit --config /var/lib/taktbox/service.yaml --program /usr/bin/taktbox --user taktbox >"$stage/taktbox.service"
	ln -sfn "$2" "$stage/deb"
	ARCH=$1 "$NFPM" package --config packaging/deb/nfpm.yaml --packager deb --target dist/
}

rm -rf dist
mkdir -p "$stage"
go build -o "$host" ./cmd/taktbox
for platform in $platforms; do
	os=${platform%/*} arch=${platform#*/}
	name=taktbox_${VERSION}_${os}_$arch
	fill "$os" "$arch" "$stage/$name"
	if [ "$os" = windows ]; then
		(cd "$stage" && python3 -m zipfile -c "../$name.zip" "$name")
	else
		tar -C "$stage" --owner=0 --group=0 -czf "dist/$name.tar.gz" "$name"
	fi
	[ "$os" != linux ] || [ ! -d "$stage/$name/highs" ] || deb "$arch" "$name"
done
rm -rf "$stage"
(cd dist && sha256sum taktbox_* >SHA256SUMS && cat SHA256SUMS)

#!/usr/bin/env bash
# Tries each way to install, outside the checkout: it must run init and serve the example.
# Arguments choose among: archive deb wine install.
set -euo pipefail
repo=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
chmod 755 "$work"
trap 'rm -rf "$work"' EXIT
cd "$work"

serve() {
	local folder=$1
	shift
	"$@" init "$folder" >/dev/null
	"$@" run --once --config "$folder/service.yaml"
	test -s "$folder/outbox/flooring.schedule.xlsx"
	"$@" version
}

try_archive() {
	tar -xzf "$repo/dist/taktbox_${VERSION}_linux_amd64.tar.gz"
	serve archive "./taktbox_${VERSION}_linux_amd64/taktbox"
	"./taktbox_${VERSION}_linux_amd64/taktbox" doctor --config archive/service.yaml | grep "$work.*highs"
}

try_deb() {
	dpkg -i "$repo/dist/taktbox_${VERSION}_amd64.deb"
	systemd-analyze verify /lib/systemd/system/taktbox.service
	[ ! -d /run/systemd/system ] || systemctl stop taktbox
	serve /var/lib/taktbox runuser -u taktbox -- taktbox
	runuser -u taktbox -- taktbox doctor --config /var/lib/taktbox/service.yaml | grep /usr/lib/taktbox/highs
	dpkg --purge taktbox
}

try_wine() {
	python3 -m zipfile -e "$repo/dist/taktbox_${VERSION}_windows_amd64.zip" .
	serve windows wine "taktbox_${VERSION}_windows_amd64/taktbox.exe"
}

# Git fetches the module's path from the checkout's last commit, so nothing has to be published.
try_install() {
	GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$repo.insteadOf" GIT_CONFIG_VALUE_0=https://github.com/taktbox/taktbox \
		GIT_ALLOW_PROTOCOL=file GOPRIVATE=github.com/taktbox GOBIN=$work/bin \
		go install "github.com/taktbox/taktbox/cmd/taktbox@$(git -C "$repo" rev-parse HEAD)"
	serve installed bin/taktbox
}

for way in ${*:-archive deb wine install}; do
	echo "== $way"
	"try_$way"
done

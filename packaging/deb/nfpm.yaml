name: taktbox
arch: ${ARCH}
version: ${VERSION}
section: misc
maintainer: The Taktbox authors
license: MIT
description: |
  Production scheduler for Excel and CSV plans
  Turns the plans in a folder into optimised schedules, and proves how far
  from the best possible they can be.
depends: [adduser, libc6, libstdc++6, zlib1g]
contents:
  - {src: dist/stage/deb/taktbox, dst: /usr/bin/taktbox}
  - {src: dist/stage/deb/highs/, dst: /usr/lib/taktbox/highs, type: tree}
  - {src: dist/stage/deb/templates/, dst: /usr/share/taktbox/templates, type: tree}
  - {src: dist/stage/deb/docs/, dst: /usr/share/doc/taktbox/docs, type: tree}
  - {src: dist/stage/deb/README.md, dst: /usr/share/doc/taktbox/README.md}
  - {src: dist/stage/deb/LICENSE, dst: /usr/share/doc/taktbox/copyright}
  - {src: dist/stage/deb/THIRD-PARTY.txt, dst: /usr/share/doc/taktbox/THIRD-PARTY.txt}
  - {src: dist/stage/deb/completions/taktbox.bash, dst: /usr/share/bash-completion/completions/taktbox}
  - {src: dist/stage/deb/completions/taktbox.zsh, dst: /usr/share/zsh/vendor-completions/_taktbox}
  - {src: dist/stage/deb/completions/taktbox.fish, dst: /usr/share/fish/vendor_completions.d/taktbox.fish}
  - {src: dist/stage/taktbox.service, dst: /lib/systemd/system/taktbox.service}
scripts:
  postinstall: packaging/deb/postinst
  preremove: packaging/deb/prerm
  postremove: packaging/deb/postrm

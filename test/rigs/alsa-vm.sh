#!/usr/bin/env bash
# Runs test/rigs/aseqdump.js on a real ALSA sequencer: this machine's if it has one, or else that of a Linux kernel in QEMU.
# The second way is for Debian on x86-64, and needs: apt-get install qemu-system-x86 busybox-static cpio alsa-utils
set -euo pipefail
cd "$(dirname "$0")/../.."
if [ -w /dev/snd/seq ]; then exec node test/rigs/aseqdump.js; fi

for program in qemu-system-x86_64 busybox cpio aseqdump; do
  command -v "$program" >/dev/null || { echo "$0 needs $program: see the top of the script" >&2; exit 1; }
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
guest=$work/guest
mkdir -p "$guest"/{bin,dev,proc,modules,app/node_modules,app/test/rigs,usr/share/alsa}

# The kernel is unpacked and never installed. It is kept between runs, since it is a large download.
kernel=${XDG_CACHE_HOME:-$HOME/.cache}/scatsynth-test-kernel
if [ ! -d "$kernel" ]; then
  package=$(apt-cache depends linux-image-amd64 | sed -n 's/.*Depends: \(linux-image-.*\)/\1/p')
  (cd "$work" && apt-get download "$package" && dpkg-deb --extract ./*.deb unpacked)
  mkdir -p "$work/kernel" "$(dirname "$kernel")"
  cp "$work"/unpacked/boot/vmlinuz-* "$work/kernel/vmlinuz"
  find "$work/unpacked" \( -path '*/sound/core/*.ko*' -o -name 'soundcore.ko*' \) -exec cp {} "$work/kernel" \;
  mv "$work/kernel" "$kernel"
fi
cp "$kernel"/*.ko* "$guest/modules"

programs=("$(node -p process.execPath)" "$(command -v aseqdump)")
cp "${programs[@]}" "$(command -v busybox)" "$guest/bin"
ldd "${programs[@]}" node_modules/@julusian/midi/prebuilds/midi-linux-x64/*.node |
  awk '/^\t/ { for (i = 1; i <= NF; i++) if ($i ~ /^\//) print $i }' | sort -u | xargs cp --dereference --parents -t "$guest"
cp /usr/share/alsa/alsa.conf "$guest/usr/share/alsa"
cp -r package.json dist "$guest/app"
cp test/rigs/aseqdump.js "$guest/app/test/rigs"
cp -rL node_modules/{@julusian,pkg-prebuilds,tslib,zod,fft.js} "$guest/app/node_modules"

cat >"$guest/init" <<'INIT'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs none /dev
mount -t proc none /proc
for module in soundcore snd snd-timer snd-seq-device snd-seq; do insmod /modules/$module.ko*; done
node /app/test/rigs/aseqdump.js && echo 'The guest passed.'
poweroff -f
INIT
chmod +x "$guest/init"
(cd "$guest" && find . | cpio --quiet --create --format=newc >"$work/initrd")

timeout 900 qemu-system-x86_64 -cpu max -m 1024 -nic none -nographic -no-reboot -kernel "$kernel/vmlinuz" -initrd "$work/initrd" \
  -append 'console=ttyS0 quiet panic=-1' </dev/null | tee "$work/console"
grep -q 'The guest passed' "$work/console"

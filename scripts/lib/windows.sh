# shellcheck shell=bash
# Builds the Windows DLLs on Debian, and runs Windows programs under Wine. Source it after setup.sh.
# A width is x64 or x86.
# shellcheck source=scripts/lib/library.sh
source "$ROOT/scripts/lib/library.sh"

# Installs MinGW for a width. Sets MINGW, the prefix of its tools, and TARGET, Rust's name for it.
need_mingw() {
  local cpu
  case $1 in
    x64) cpu=x86_64 ;;
    x86) cpu=i686 ;;
    *) echo "There is no width '$1'; use x64 or x86." >&2 && return 2 ;;
  esac
  need_packages "gcc-mingw-w64-${cpu/_/-}-win32"
  MINGW=$cpu-w64-mingw32
  TARGET=$cpu-pc-windows-gnu
}

# As need_mingw, and sets CARGO_RUSTC and LINK_FLAGS to a Rust that can build for the width.
need_windows_rust() {
  need_mingw "$1"
  LINK_FLAGS=()
  rustup_has_target || use_debian_rust
}

# build_windows WIDTH [FEATURE] leaves prv.dll and libprv.a in target/windows/WIDTH[-FEATURE].
build_windows() {
  local feature=${2:-} out=$ROOT/target/windows/$1${2:+-$2}
  local CARGO_RUSTC=("${CARGO_RUSTC[@]}")
  need_windows_rust "$1"
  mkdir -p "$out"
  sed "s/@VERSION@/$VERSION/; s/@NUMBERS@/${VERSION//./,}/" scripts/packaging/prv.rc |
    "$MINGW-windres" -o "$out/version.o"
  cargo_library "$TARGET" "$feature" -C "link-arg=$out/version.o" "${LINK_FLAGS[@]}"
  "$MINGW-strip" -o "$out/prv.dll" "$BUILT/prv.dll"
  cp "$BUILT/libprv.a" "$out/libprv.a"
}

# A download that failed is not tried again until target/ is cleaned.
rustup_has_target() {
  local failed=$ROOT/target/windows/no-rustup
  [ ! -e "$failed" ] && [ -z "${PRV_DEBIAN_RUST:-}" ] || return 1
  [ -d "$(rustc --print target-libdir --target "$TARGET")" ] && return
  timeout 120 rustup target add "$TARGET" && return
  echo "rustup has no $TARGET; building the standard library from Debian's source." >&2
  mkdir -p "${failed%/*}" && touch "$failed"
  return 1
}

# Debian's Rust builds the standard library from source, but for two objects that are made here.
use_debian_rust() {
  local object startup=$ROOT/target/windows/startup-$TARGET source=/usr/lib/rustlib/src/rust/library/rtstartup
  need_packages "${DEBIAN_RUST[@]}"
  CARGO_RUSTC=(env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo rustc "-Zbuild-std=std,panic_unwind")
  LINK_FLAGS=(-L "native=$startup")
  mkdir -p "$startup"
  for object in rsbegin rsend; do
    RUSTC_BOOTSTRAP=1 /usr/bin/rustc --target "$TARGET" --emit=obj -O -o "$startup/$object.o" "$source/$object.rs"
  done
}

# Prepares a Wine of the project's own, for both widths.
need_wine() {
  need_packages wine wine64 wine32:i386
  export WINEPREFIX=$ROOT/target/wine WINEDEBUG=-all LC_ALL=C.UTF-8
  # Without the debugger, a crash ends the program instead of waiting for a click.
  export WINEDLLOVERRIDES='mshtml=;winedbg.exe=;winemenubuilder.exe='
  [ ! -e "$WINEPREFIX/ready" ] || return 0
  WINEDLLOVERRIDES="mscoree=;$WINEDLLOVERRIDES" wineboot --init
  # Rust imports this DLL of Windows 10, which Wine 8 lacks.
  local width folder
  for width in x64:system32 x86:syswow64; do
    need_mingw "${width%:*}"
    folder=$WINEPREFIX/drive_c/windows/${width#*:}
    [ -e "$folder/bcryptprimitives.dll" ] ||
      "$MINGW-gcc" -Wall -Wextra -Werror -shared -Wl,--kill-at tests/windows/bcryptprimitives.c \
        -o "$folder/bcryptprimitives.dll"
  done
  touch "$WINEPREFIX/ready"
}

# Ends the project's own Wine, which would otherwise linger.
stop_wine() {
  WINEPREFIX=$ROOT/target/wine wineserver --kill || true
}

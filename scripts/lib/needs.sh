# shellcheck shell=bash
# What each suite needs, the scripts that it calls included. Source it after setup.sh.

# add_needs SUITE adds to the arrays packages (Debian's), requirements (Python's), conda and rustup.
add_needs() {
  packages+=(gcc libc6-dev git python3 python3-venv)
  case $1 in
    lint) packages+=(shellcheck) requirements+=(scripts/lint-requirements.txt) conda+=(actionlint) ;;
    rust) rustup+=(rustfmt clippy) ;;
    toolchains) conda+=(rust-oldest rust-cross) ;;
    release) packages+=(clang g++ mono-devel) rustup+=(clippy) ;;
    c) packages+=(binutils g++ clang make cmake pkg-config valgrind) ;;
    benches) packages+=(binutils) requirements+=(benches/requirements.txt) ;;
    excel)
      packages+=(binutils zip libreoffice-calc python3-uno poppler-utils fonts-crosextra-carlito)
      requirements+=(excel/requirements.txt tests/excel/requirements.txt) rustup+=(clippy)
      ;;
    fuzz) packages+=(clang libclang-rt-14-dev) ;;
    windows) packages+=(binutils make cmake clang lld llvm g++-mingw-w64-{x86-64,i686}-win32) ;;
    dotnet) packages+=(binutils mono-devel mono-xbuild nuget) conda+=(dotnet-6 dotnet-8 dotnet-8-windows) ;;
    install) ;;
    *) echo "There is no suite '$1'; see scripts/suites." >&2 && exit 2 ;;
  esac
  if [[ $1 =~ ^(windows|dotnet|install)$ ]]; then
    packages+=(zip unzip wine wine64 wine32:i386 gcc-mingw-w64-{x86-64,i686}-win32)
    rustup+=({x86_64,i686}-pc-windows-gnu)
  fi
}

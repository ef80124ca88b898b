# shellcheck shell=bash
# Sourced by every script: strict mode, the project root as the working folder, and installers.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
ROOT=$PWD

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Builds Windows programs where rustup has no target for them.
# shellcheck disable=SC2034
DEBIAN_RUST=(rustc-web cargo-web rust-web-src)

OLDEST_RUST=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
# What Debian lacks: each tool's arguments to micromamba. Rust needs no dependencies, as it links with Debian's gcc.
declare -A CONDA_TOOLS=(
  [actionlint]="actionlint=1.7.12"
  [dotnet-6]="dotnet-sdk=6.0.428"
  [dotnet-8]="dotnet-sdk=8.0.408"
  [dotnet-8-windows]="--platform=win-64 dotnet-runtime=8.0.15"
  [rust-oldest]="--no-deps rust=$OLDEST_RUST rust-std-x86_64-unknown-linux-gnu=$OLDEST_RUST"
  [rust-cross]="--no-deps $(echo rust{,-std-{x86_64-unknown-linux-gnu,x86_64-pc-windows-msvc,aarch64-apple-darwin}}=1.96.0)"
)

# Under scripts/test, fails for anything that it did not say it would install.
check_announced() {
  local item
  for item in "$@"; do
    if [ -n "${PRV_ANNOUNCED:-}" ] && [[ " $PRV_ANNOUNCED " != *" $item "* ]]; then
      echo "scripts/lib/needs.sh does not list $item for these suites." >&2
      exit 2
    fi
  done
}

missing_packages() {
  local package
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || echo "$package"
  done | sort -u
}

# Installs those of the named Debian packages that are missing.
need_packages() {
  local missing
  check_announced "$@"
  mapfile -t missing < <(missing_packages "$@")
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}" >&2
  [[ "${missing[*]}" != *:i386* ]] || as_root dpkg --add-architecture i386
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=600 "${missing[@]}"
}

# Installs a requirements file into the project's own Python environment, and puts that on PATH.
need_python() {
  local venv=$ROOT/target/venv stamp
  check_announced "$1"
  if [ ! -x "$venv/bin/pip" ]; then
    # Debian's own, which the pinned versions are known to suit.
    need_packages python3 python3-venv
    /usr/bin/python3 -m venv "$venv"
  fi
  stamp=$venv/installed-$(sha256sum <"$1" | cut -c1-16)
  if [ ! -e "$stamp" ]; then
    # Compiling every module takes longer than the install, and few of them are ever imported.
    "$venv/bin/pip" install --quiet --no-compile --disable-pip-version-check -r "$1"
    touch "$stamp"
  fi
  PATH=$venv/bin:$PATH
}

# Installs those of the named CONDA_TOOLS that are missing or have changed, each in target/conda/NAME.
need_conda() {
  local tool folder arguments
  check_announced "$@"
  for tool in "$@"; do
    folder=$ROOT/target/conda/$tool
    if grep -qsxF -- "${CONDA_TOOLS[$tool]}" "$folder/installed"; then continue; fi
    if ! command -v micromamba >/dev/null; then
      echo "$tool comes from conda-forge, and micromamba is not on PATH. Install micromamba, and run this again." >&2
      exit 2
    fi
    echo "Installing $tool" >&2
    rm -rf "$folder"
    read -ra arguments <<<"${CONDA_TOOLS[$tool]}"
    MAMBA_ROOT_PREFIX=$ROOT/target/conda/cache micromamba create --quiet --yes \
      --prefix "$folder" --override-channels --channel conda-forge "${arguments[@]}" >&2
    echo "${CONDA_TOOLS[$tool]}" >"$folder/installed"
  done
}

# Every suite that needs the Rust tests, the command or the library's docs builds them through
# these, as any other flags would build them again. A warning from clippy fails the build.
cargo_test() {
  cargo clippy --version >/dev/null || rustup component add clippy
  CARGO_INCREMENTAL=0 RUSTC_WORKSPACE_WRAPPER=$ROOT/scripts/lib/clippy cargo test --locked --all-features "$@"
}
cargo_doc() { RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps --lib --no-default-features; }

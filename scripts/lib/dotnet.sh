# shellcheck shell=bash
# The .NET SDK. Source it after setup.sh.

export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE=1

# On Debian, puts the .NET 8 SDK on PATH, with all that it would otherwise fetch from a package feed.
need_dotnet() {
  need_packages mono-devel
  need_conda dotnet-6 dotnet-8
  local own=$ROOT/target/dotnet
  export DOTNET_ROOT=$ROOT/target/conda/dotnet-8/lib/dotnet DOTNET_CLI_HOME=$own XDG_DATA_HOME=$own
  export DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 DOTNET_GENERATE_ASPNET_CERTIFICATE=false
  PATH=$DOTNET_ROOT:$PATH
  mkdir -p "$own"
  # MSBuild takes these as properties.
  export BeforeTargetFrameworkInferenceTargets=$ROOT/scripts/lib/offline.props RestoreSources=$own
}

# build_with_sdk Shift|Tests FRAMEWORK VERSION FOLDER [ARGUMENT...] builds the example or the tests
# against that version of the package in dist/. The program is left in FOLDER/run.
build_with_sdk() {
  # NuGet's shared cache would serve an earlier build of the same version.
  dotnet build "$ROOT/tests/dotnet/sdk" --configuration Release --disable-build-servers \
    --artifacts-path "$4" --output "$4/run" --packages "$4/packages" \
    -p:PrvProgram="$1" -p:PrvFramework="$2" -p:PrvVersion="$3" "${@:5}"
}

using System;
using System.ComponentModel;
using System.IO;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;

namespace Prv
{
    /// <summary>The native library: its version and the names of its statuses.</summary>
    public static class Library
    {
        private static volatile bool ready;

        /// <summary>This process's, as NuGet names it: x64, x86, arm64 and so on. Tests replace it.</summary>
        private static string architecture = ReportedArchitecture() ?? (Environment.Is64BitProcess ? "x64" : "x86");

        /// <summary>The native library's version, such as "1.2.3".</summary>
        public static string Version => Text(Native.prv_version);

        /// <summary>The native library's ABI version, which rises when functions are added.</summary>
        public static int AbiVersion
        {
            get
            {
                Load();
                return Native.prv_abi_version();
            }
        }

        /// <summary>A short name for a status, such as "infeasible".</summary>
        public static string StatusText(Status status) =>
            Text((buffer, capacity) => Native.prv_status_text((int)status, buffer, capacity));

        /// <summary>The message belongs to the thread, so this must follow the call directly.</summary>
        internal static PrvException LastError(int status) =>
            new PrvException((Status)status, Text(Native.prv_last_error));

        internal static void Check(int status)
        {
            if (status != (int)Status.Ok) throw LastError(status);
        }

        /// <summary>Not a static constructor, which would wrap its exception and never try again.</summary>
        internal static void Load()
        {
            if (ready) return;
            string[] paths = WindowsPaths();
            string path = paths.FirstOrDefault(File.Exists);
            if (path != null && LoadLibraryW(path) == IntPtr.Zero)
            {
                var reason = new Win32Exception(Marshal.GetLastWin32Error());
                throw new DllNotFoundException(
                    $"{path} did not load (Windows error {reason.NativeErrorCode}): {reason.Message}", reason);
            }

            int version;
            try
            {
                version = Native.prv_abi_version();
            }
            catch (DllNotFoundException error)
            {
                string places = string.Concat(paths.Select(place => place + ", "));
                throw new DllNotFoundException(
                    $"The native prv library for this {architecture} process did not load. Looked in " +
                    $"{places}the program's folder and the system's. {WhereToGetIt()}", error);
            }
            if (version < Native.PRV_ABI_VERSION)
            {
                throw new DllNotFoundException(
                    $"The native prv library has ABI version {version}, and Prv.Net needs {Native.PRV_ABI_VERSION}.");
            }
            ready = true;
        }

        /// <summary>Null before .NET Framework 4.7.1, which has no such property, and no ARM64 either.</summary>
        private static string ReportedArchitecture() =>
            Type.GetType("System.Runtime.InteropServices.RuntimeInformation, mscorlib")
                ?.GetProperty("ProcessArchitecture")?.GetValue(null).ToString().ToLowerInvariant();

        private static bool IsWindows => Environment.OSVersion.Platform == PlatformID.Win32NT;

        private static string WhereToGetIt()
        {
            if (architecture == "x64" || architecture == "x86")
            {
                return "The runtimes folder of the Prv.Net package has it for Windows x64 and x86, and for Linux x64.";
            }
            return $"The Prv.Net package has none for {architecture}: " +
                (IsWindows ? "build the program for x64, or " : "") + "build the library from source.";
        }

        /// <summary>
        /// .NET Framework does not look under runtimes/, and AnyCPU learns its processor only now. Once
        /// the right DLL is loaded by its path, Windows gives it to every import of that name.
        /// </summary>
        private static string[] WindowsPaths()
        {
            if (!IsWindows) return new string[0];
            string file = $@"runtimes\win-{architecture}\native\prv.dll";
            // A single-file program has no location, and ASP.NET runs a copy from outside its bin folder.
            string assembly = typeof(Library).Assembly.Location;
            string[] folders =
            {
                assembly.Length > 0 ? Path.GetDirectoryName(assembly) : null,
                AppDomain.CurrentDomain.BaseDirectory,
                Path.Combine(AppDomain.CurrentDomain.BaseDirectory ?? "", "bin"),
            };
            return folders.Where(Path.IsPathRooted).Select(folder => Path.Combine(folder, file)).Distinct().ToArray();
        }

        internal static string Text(Func<byte[], int, int> copy)
        {
            Load();
            var buffer = new byte[Native.PRV_MAX_TEXT];
            return Encoding.UTF8.GetString(buffer, 0, Math.Min(copy(buffer, buffer.Length), buffer.Length) - 1);
        }

        /// <summary>For a text of any length. <paramref name="copy"/> gives the size that it needs.</summary>
        internal static string LongText(Func<byte[], int> copy)
        {
            var buffer = new byte[copy(new byte[0])];
            return Encoding.UTF8.GetString(buffer, 0, Math.Min(copy(buffer), buffer.Length) - 1);
        }

        [DllImport("kernel32", CharSet = CharSet.Unicode, ExactSpelling = true, SetLastError = true)]
        private static extern IntPtr LoadLibraryW(string path);
    }
}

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
                    $"The native prv library for a {8 * IntPtr.Size}-bit process did not load. Looked in " +
                    $"{places}the program's folder and the system's. It is in the runtimes folder of the " +
                    "Prv.Net package.", error);
            }
            if (version < Native.PRV_ABI_VERSION)
            {
                throw new DllNotFoundException(
                    $"The native prv library has ABI version {version}, and Prv.Net needs {Native.PRV_ABI_VERSION}.");
            }
            ready = true;
        }

        /// <summary>
        /// .NET Framework does not look under runtimes/, and AnyCPU learns its width only now. Once
        /// the right DLL is loaded by its path, Windows gives it to every import of that name.
        /// </summary>
        private static string[] WindowsPaths()
        {
            if (Environment.OSVersion.Platform != PlatformID.Win32NT) return new string[0];
            string file = $@"runtimes\win-{(Environment.Is64BitProcess ? "x64" : "x86")}\native\prv.dll";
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

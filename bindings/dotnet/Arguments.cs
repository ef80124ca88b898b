using System;
using System.Collections.Generic;
using System.Linq;
using System.Text;

namespace Prv
{
    /// <summary>Copies arguments, and checks the lengths that the native library takes on trust.</summary>
    internal static class Arguments
    {
        public static T[] Copy<T>(IEnumerable<T> items, string name) =>
            (items ?? throw new ArgumentNullException(name)).ToArray();

        public static T[] Copy<T>(IEnumerable<T> items, string name, int count, string each)
        {
            T[] copy = Copy(items, name);
            if (copy.Length != count)
            {
                throw new ArgumentException($"{name} has {copy.Length} entries, and needs {count}: one for each {each}.", name);
            }
            return copy;
        }

        public static T[] CopyOrNull<T>(IEnumerable<T> items, string name, int count, string each) =>
            items == null ? null : Copy(items, name, count, each);

        /// <summary>As UTF-8, closed by a zero.</summary>
        public static byte[] Text(string text, string name) =>
            Encoding.UTF8.GetBytes((text ?? throw new ArgumentNullException(name)) + "\0");
    }
}

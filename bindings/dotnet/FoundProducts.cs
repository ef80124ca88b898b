namespace Prv
{
    /// <summary>Where a sheet's products stand.</summary>
    public sealed class FoundProducts
    {
        internal FoundProducts()
        {
        }

        /// <summary>Each product's first row.</summary>
        public int[] Rows { get; internal set; }

        /// <summary>Each product's demand.</summary>
        public int[] Demands { get; internal set; }

        /// <summary>The row of the heading of joined lists, or null.</summary>
        public int? HeadingRow { get; internal set; }
    }
}

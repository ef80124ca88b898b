using System.Text;

namespace Prv
{
    /// <summary>Copies a table out of the native library.</summary>
    internal static class TableReader
    {
        /// <summary>Gives the rows, and frees the table whatever happens.</summary>
        public static object[][] Take(int table)
        {
            try
            {
                return Rows(table);
            }
            finally
            {
                Native.prv_table_free(table);
            }
        }

        private static object[][] Rows(int table)
        {
            Library.Check(Native.prv_table_get_size(table, out int height, out int width, out int textSize));
            var bytes = new byte[textSize];
            Library.Check(Native.prv_table_get_texts(table, bytes, textSize));
            string[] texts = Encoding.UTF8.GetString(bytes).Split('\0');
            var kinds = new int[width];
            var numbers = new double[width];
            var rows = new object[height][];
            for (int row = 0; row < height; row++)
            {
                Library.Check(Native.prv_table_get_rows(table, row, 1, kinds, numbers, width));
                rows[row] = new object[width];
                for (int column = 0; column < width; column++) rows[row][column] = Cell(kinds[column], numbers[column], texts);
            }
            return rows;
        }

        private static object Cell(int kind, double number, string[] texts)
        {
            switch (kind)
            {
                case Native.PRV_CELL_NUMBER:
                    return number;
                case Native.PRV_CELL_TIME:
                    return Dates.Span(number);
                case Native.PRV_CELL_DATE:
                    return Dates.FromSerial(number);
                case Native.PRV_CELL_TEXT:
                case Native.PRV_CELL_PRODUCT:
                    return texts[(int)number];
                default:
                    return null;
            }
        }
    }
}

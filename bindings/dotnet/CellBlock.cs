using System;
using System.Collections.Generic;
using System.Linq;

namespace Prv
{
    /// <summary>Rows of objects, as the arrays that the native library takes.</summary>
    internal sealed class CellBlock
    {
        private readonly List<byte> texts = new List<byte>();

        public CellBlock(IEnumerable<IEnumerable<object>> rows)
        {
            object[][] cells = Array.ConvertAll(Arguments.Copy(rows, nameof(rows)), row => Arguments.Copy(row, nameof(rows)));
            Height = cells.Length;
            Width = cells.Select(row => row.Length).DefaultIfEmpty().Max();
            // Past the limit, prv refuses the call before it looks at the arrays.
            if ((long)Height * Width > Limits.MaxSheetCells) return;
            Kinds = new int[Height * Width];
            Numbers = new double[Kinds.Length];
            for (int row = 0; row < Height; row++)
            {
                for (int column = 0; column < cells[row].Length; column++)
                {
                    Kinds[row * Width + column] = Take(cells[row][column], out Numbers[row * Width + column]);
                }
            }
        }

        public int Height { get; }
        public int Width { get; }
        public int[] Kinds { get; }
        public double[] Numbers { get; }
        public byte[] Texts() => texts.ToArray();

        /// <summary>Gives the cell's kind.</summary>
        private int Take(object cell, out double number)
        {
            number = 0;
            if (cell == null || cell is DBNull) return Native.PRV_CELL_EMPTY;
            if (cell is string || cell is char) return TakeText(cell.ToString());
            if (cell is bool) return TakeText((bool)cell ? "TRUE" : "FALSE");
            if (cell is DateTime || cell is TimeSpan)
            {
                number = cell is TimeSpan ? ((TimeSpan)cell).TotalDays : Dates.Serial((DateTime)cell);
                return Native.PRV_CELL_DATE;
            }
            TypeCode type = Convert.GetTypeCode(cell);
            if (cell is Enum || type < TypeCode.SByte || type > TypeCode.Decimal)
            {
                throw new ArgumentException($"A cell cannot hold a {cell.GetType().Name}.", "rows");
            }
            number = Convert.ToDouble(cell);
            return Native.PRV_CELL_NUMBER;
        }

        private int TakeText(string text)
        {
            // A zero would end the text early. prv reads every other control character as a space.
            texts.AddRange(Arguments.Text(text.Replace('\0', ' '), nameof(text)));
            return Native.PRV_CELL_TEXT;
        }
    }
}

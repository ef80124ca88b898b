using System;
using System.Collections.Generic;
using System.Threading;

namespace Prv
{
    /// <summary>Cells, from which prv reads a plan, a sequence or a bill as the command reads a file.</summary>
    /// <remarks>
    /// Rows and columns count from 0. A member that fails throws <see cref="PrvException"/> and changes
    /// nothing but the <see cref="Notes"/>. Use a sheet from one thread at a time.
    /// </remarks>
    public sealed partial class Sheet : IDisposable
    {
        private readonly int handle;
        private int disposed;

        /// <summary>Creates an empty sheet.</summary>
        public Sheet() : this(Create())
        {
        }

        /// <summary>Creates a sheet with these rows and options. See <see cref="AddRows"/> and <see cref="SetOption"/>.</summary>
        public Sheet(IEnumerable<IEnumerable<object>> rows, params string[] options) : this()
        {
            try
            {
                AddRows(rows);
                foreach (string option in Arguments.Copy(options, nameof(options))) SetOption(option);
            }
            catch
            {
                Dispose();
                throw;
            }
        }

        private Sheet(int created)
        {
            handle = created;
        }

        /// <summary>Frees a sheet that was never disposed of.</summary>
        ~Sheet()
        {
            Dispose();
        }

        /// <summary>Creates a sheet from lists that stand apart, by copying the first column of each.</summary>
        /// <param name="roles">What each list is for, such as "product,demand".</param>
        /// <param name="lists">A sheet for each role.</param>
        public static Sheet Join(string roles, params Sheet[] lists)
        {
            int created = 0;
            WithAll(lists, nameof(lists), handles =>
                Native.prv_sheet_join(handles.Length, handles, Arguments.Text(roles, nameof(roles)), out created));
            return new Sheet(created);
        }

        /// <summary>Reads the plan of a planning workbook, with its time limit.</summary>
        /// <param name="sheets">The worksheets whose cell A1 starts with "prv:", each from that cell on.</param>
        /// <param name="today">The date that what was built must have, or null for any.</param>
        public static Plan ReadPlanner(IEnumerable<Sheet> sheets, DateTime? today = null)
        {
            int plan = 0;
            WithAll(sheets, nameof(sheets), handles =>
                Native.prv_sheet_read_planner(handles.Length, handles, today?.ToOADate() ?? 0, out plan));
            return new Plan(plan);
        }

        private static void WithAll(IEnumerable<Sheet> given, string name, Func<int[], int> call)
        {
            Sheet[] sheets = Arguments.Copy(given, name);
            int[] handles = Array.ConvertAll(sheets, sheet => (sheet ?? throw new ArgumentNullException(name)).handle);
            Library.Load();
            int status = call(handles);
            foreach (Sheet sheet in sheets) sheet.CheckAlive(status);
            Library.Check(status);
        }

        /// <summary>Frees the sheet. A plan that was read from it lives on. A second call does nothing.</summary>
        public void Dispose()
        {
            if (Interlocked.Exchange(ref disposed, 1) == 0 && handle != 0) Native.prv_sheet_free(handle);
            GC.SuppressFinalize(this);
        }

        /// <summary>Says where the cells come from, so that a message can name one as "Plan!B4 (demands)". Call it before adding rows.</summary>
        public void SetOrigin(string name, string purpose = "", int firstRow = 0, int firstColumn = 0, Origin flags = 0) =>
            Check(Native.prv_sheet_set_origin(
                handle, Arguments.Text(name, nameof(name)), Arguments.Text(purpose, nameof(purpose)), firstRow, firstColumn, (int)flags));

        /// <summary>Adds rows below those that the sheet has. They may differ in length.</summary>
        /// <param name="rows">Each cell is null, DBNull, a string, a char, a number, a DateTime, a TimeSpan or a bool.</param>
        public void AddRows(IEnumerable<IEnumerable<object>> rows)
        {
            var block = new CellBlock(rows);
            byte[] texts = block.Texts();
            Check(Native.prv_sheet_add_rows(handle, block.Height, block.Width, block.Kinds, block.Numbers, texts, texts.Length));
        }

        /// <summary>Tells of cells that have been added. The columns matter only for <see cref="Prv.Mark.Merged"/> and <see cref="Prv.Mark.HiddenColumns"/>.</summary>
        public void Mark(Mark mark, int firstRow, int firstColumn = 0, int rowCount = 1, int columnCount = 1) =>
            Check(Native.prv_sheet_mark(handle, (int)mark, firstRow, firstColumn, rowCount, columnCount));

        /// <summary>Tells of the formula in a cell that has been added. A SUM of the cell's own column is a sign of a total.</summary>
        public void SetFormula(int row, int column, string formula) =>
            Check(Native.prv_sheet_set_formula(handle, row, column, Arguments.Text(formula, nameof(formula))));

        /// <summary>Gives the sheet one of the command's options for reading, such as "--column demand=Week 12".</summary>
        public void SetOption(string option) => Check(Native.prv_sheet_set_option(handle, Arguments.Text(option, nameof(option))));

        private static int Create()
        {
            Library.Load();
            Library.Check(Native.prv_sheet_new(out int created));
            return created;
        }

        private void Check(int status)
        {
            CheckAlive(status);
            Library.Check(status);
        }

        private void CheckAlive(int status)
        {
            // Without this, the finalizer could free the sheet during the call that gave the status.
            GC.KeepAlive(this);
            if (status != (int)Status.Ok && disposed != 0) throw new ObjectDisposedException(nameof(Sheet));
        }
    }
}

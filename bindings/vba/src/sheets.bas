' Handing cells to the library, which does all the reading. The sheets that one reading makes are
' freed together when it ends. If Esc cuts it short, the next reading frees them.

Private openSheets As Collection
Private lastNotes As String

' A list as one column, whichever way it runs. With asText, numbers go as VBA spells them.
Private Function ListSheet(ByRef grid As CellGrid, Optional ByVal asText As Boolean = False) As Long
    ListSheet = NewSheet(grid, grid.ColumnCount > 1, True, asText, False)
End Function

' A table, with all that its worksheet knows about it.
Private Function TableSheet(ByRef grid As CellGrid) As Long
    Dim sheet As Long
    sheet = NewSheet(grid, False, False, False, True)
    If Not grid.Origin Is Nothing Then
        MarkTotals sheet, grid, False
        MarkHidden sheet, grid, False
        MarkHiddenColumns sheet, grid
        MarkMerged sheet, grid
    End If
    TableSheet = sheet
End Function

Private Function JoinedSheet(ByRef lists() As Long, ByVal roles As String) As Long
    Dim buffer() As Byte, sheet As Long
    ToUtf8 roles, buffer
    CheckStep dll_sheet_join(UBound(lists) + 1, lists(0), buffer(0), sheet)
    openSheets.Add sheet
    JoinedSheet = sheet
End Function

Private Function NewSheet(ByRef grid As CellGrid, ByVal isTurned As Boolean, ByVal isList As Boolean, _
        ByVal asText As Boolean, ByVal withFormats As Boolean) As Long
    Dim sheet As Long, rowCount As Long, columnCount As Long, firstRow As Long, blockRows As Long
    PrvLoad
    If openSheets Is Nothing Then Set openSheets = New Collection
    CheckStep dll_sheet_new(sheet)
    openSheets.Add sheet
    SetOrigin sheet, grid, isTurned, isList, withFormats
    rowCount = IIf(isTurned, grid.KeptColumns, grid.KeptRows)
    columnCount = IIf(isTurned, grid.KeptRows, grid.KeptColumns)
    If columnCount > 0 Then
        blockRows = Between(BLOCK_CELLS \ columnCount, 1, BLOCK_CELLS)
        For firstRow = 1 To rowCount Step blockRows
            SendRows sheet, grid, firstRow, Between(rowCount - firstRow + 1, 1, blockRows), columnCount, _
                isTurned, asText, withFormats
        Next firstRow
    End If
    NewSheet = sheet
End Function

Private Sub SetOrigin(ByVal sheet As Long, ByRef grid As CellGrid, ByVal isTurned As Boolean, _
        ByVal isList As Boolean, ByVal withFormats As Boolean)
    Dim sheetTitle As String, flagBits As Long, firstRow As Long, firstColumn As Long
    Dim titleBytes() As Byte, purposeBytes() As Byte
    If isTurned Then flagBits = PRV_ORIGIN_TURNED
    If grid.IsWhole Then flagBits = flagBits + PRV_ORIGIN_WHOLE_LINES
    If Not grid.Origin Is Nothing Then
        sheetTitle = grid.Origin.Worksheet.Name
        firstRow = grid.Origin.Row - 1
        firstColumn = grid.Origin.Column - 1
        If withFormats Then
            If CountsFrom1904(grid) Then flagBits = flagBits + PRV_ORIGIN_1904
        End If
    ElseIf isList Then
        flagBits = flagBits + PRV_ORIGIN_ARRAY
        If GivenLength(grid) = 1 Then sheetTitle = "The value"
    End If
    ToUtf8 sheetTitle, titleBytes
    ToUtf8 grid.Purpose, purposeBytes
    CheckStep dll_sheet_set_origin(sheet, titleBytes(0), purposeBytes(0), firstRow, firstColumn, flagBits)
End Sub

Private Sub SendRows(ByVal sheet As Long, ByRef grid As CellGrid, ByVal firstRow As Long, _
        ByVal rowCount As Long, ByVal columnCount As Long, ByVal isTurned As Boolean, _
        ByVal asText As Boolean, ByVal withFormats As Boolean)
    Dim kinds() As Long, numbers() As Double, wordings() As String, found As Long
    Dim texts() As Byte, used As Long
    Dim r As Long, c As Long, at As Long, entry As Variant
    ReDim kinds(0 To rowCount * columnCount)
    ReDim numbers(0 To rowCount * columnCount)
    ReDim wordings(0 To rowCount * columnCount)
    For r = firstRow To firstRow + rowCount - 1
        For c = 1 To columnCount
            If isTurned Then entry = grid.Entries(c, r) Else entry = grid.Entries(r, c)
            If VarType(entry) = vbBoolean And Not asText Then entry = IIf(entry, "TRUE", "FALSE")
            kinds(at) = CellKind(entry, asText, withFormats)
            If kinds(at) = PRV_CELL_TEXT Then
                wordings(found) = CStr(entry)
                found = found + 1
            ElseIf kinds(at) = PRV_CELL_NUMBER Or kinds(at) = PRV_CELL_DATE Then
                numbers(at) = CDbl(entry)
                If withFormats And Not grid.Origin Is Nothing Then
                    kinds(at) = PRV_CELL_FORMATTED
                    If isTurned Then
                        wordings(found) = grid.Origin.Cells(c, r).NumberFormat
                    Else
                        wordings(found) = grid.Origin.Cells(r, c).NumberFormat
                    End If
                    found = found + 1
                End If
            End If
            at = at + 1
        Next c
    Next r
    ReDim texts(0 To 3 * Len(Join(wordings, "")) + found)
    For at = 0 To found - 1
        AppendUtf8 wordings(at), texts, used
    Next at
    CheckStep dll_sheet_add_rows(sheet, rowCount, columnCount, kinds(0), numbers(0), texts(0), used)
End Sub

Private Function CellKind(ByRef entry As Variant, ByVal asText As Boolean, _
        ByVal withDates As Boolean) As Long
    Select Case VarType(entry)
        Case vbEmpty, vbNull
            CellKind = PRV_CELL_EMPTY
        Case vbString, vbBoolean
            CellKind = PRV_CELL_TEXT
        Case vbError, Is >= vbArray
            CellKind = PRV_CELL_ERROR
        Case Else
            CellKind = PRV_CELL_NUMBER
            If withDates And VarType(entry) = vbDate Then CellKind = PRV_CELL_DATE
            If asText Then CellKind = PRV_CELL_TEXT
    End Select
End Function

' The signs of a total that only a worksheet has: a table's own rows, and formulas that add up.
Private Sub MarkTotals(ByVal sheet As Long, ByRef grid As CellGrid, ByVal isTurned As Boolean)
    Dim formulas As Variant, r As Long, c As Long, buffer() As Byte
    If grid.Origin Is Nothing Then Exit Sub
    If Not isTurned Then MarkTableRows sheet, grid.Origin
    formulas = KeptFormulas(grid)
    If Not IsArray(formulas) Then Exit Sub
    For c = 1 To UBound(formulas, 2)
        For r = 1 To UBound(formulas, 1)
            If Left$(formulas(r, c), 3) = "=SU" Then
                ToUtf8 formulas(r, c), buffer
                CheckStep dll_sheet_set_formula(sheet, IIf(isTurned, c, r) - 1, IIf(isTurned, r, c) - 1, _
                    buffer(0))
            End If
        Next r
    Next c
End Sub

' Empty if a protected sheet hides them.
Private Function KeptFormulas(ByRef grid As CellGrid) As Variant
    On Error GoTo Concealed
    KeptFormulas = KeptCells(grid).Formula
    Exit Function
Concealed:
    PassOnInterrupt Err.Number
End Function

Private Function KeptCells(ByRef grid As CellGrid) As Range
    Set KeptCells = grid.Origin.Resize(grid.KeptRows, grid.KeptColumns)
End Function

Private Sub MarkTableRows(ByVal sheet As Long, ByVal area As Range)
    Dim listed As ListObject, topRow As Long, bottomRow As Long
    For Each listed In area.Worksheet.ListObjects
        If Not Application.Intersect(listed.Range, area) Is Nothing Then
            topRow = listed.Range.Row - area.Row
            bottomRow = topRow + listed.Range.Rows.Count - 1
            If listed.ShowHeaders And topRow >= 0 Then MarkRow sheet, PRV_MARK_HEADER, topRow
            If listed.ShowTotals Then MarkRow sheet, PRV_MARK_TOTALS, bottomRow
        End If
    Next listed
End Sub

Private Sub MarkHidden(ByVal sheet As Long, ByRef grid As CellGrid, ByVal isTurned As Boolean)
    Dim r As Long
    If grid.Origin Is Nothing Or isTurned Then Exit Sub
    For r = 1 To grid.KeptRows
        If grid.Origin.Cells(r, 1).EntireRow.Hidden Then MarkRow sheet, PRV_MARK_HIDDEN, r - 1
    Next r
End Sub

Private Sub MarkHiddenColumns(ByVal sheet As Long, ByRef grid As CellGrid)
    Dim c As Long
    For c = 1 To grid.KeptColumns
        If grid.Origin.Cells(1, c).EntireColumn.Hidden Then
            CheckStep dll_sheet_mark(sheet, PRV_MARK_HIDDEN_COLUMNS, 0, c - 1, 0, 1)
        End If
    Next c
End Sub

Private Sub MarkRow(ByVal sheet As Long, ByVal mark As Long, ByVal rowIndex As Long)
    CheckStep dll_sheet_mark(sheet, mark, rowIndex, 0, 1, 0)
End Sub

' A merged block keeps its value in its first cell, so only cells with a value are asked.
Private Sub MarkMerged(ByVal sheet As Long, ByRef grid As CellGrid)
    Dim r As Long, c As Long, block As Range, merging As Variant
    ' It is Null if only some of the cells are merged.
    merging = KeptCells(grid).MergeCells
    If Not IsNull(merging) Then
        If Not merging Then Exit Sub
    End If
    For r = 1 To grid.KeptRows
        For c = 1 To grid.KeptColumns
            If Not IsEmpty(grid.Entries(r, c)) Then
                Set block = grid.Origin.Cells(r, c).MergeArea
                If block.Rows.Count > 1 Or block.Columns.Count > 1 Then
                    CheckStep dll_sheet_mark(sheet, PRV_MARK_MERGED, r - 1, c - 1, block.Rows.Count, _
                        block.Columns.Count)
                End If
            End If
        Next c
    Next r
End Sub

' For a step on the way to a reading.
Private Sub CheckStep(ByVal statusCode As Long)
    If statusCode <> PRV_OK Then FinishReading statusCode
End Sub

' Frees the sheets, and then raises any failure. With a sheet, its notes are kept for PrvReadNotes.
Private Sub FinishReading(ByVal statusCode As Long, Optional ByVal sheet As Long = 0)
    Dim wording As String, buffer() As Byte, textSize As Long
    If statusCode <> PRV_OK Then wording = LastMessage()
    If sheet <> 0 Then
        ReDim buffer(0 To 0)
        dll_sheet_get_notes sheet, buffer(0), 1, textSize
        ReDim buffer(0 To textSize)
        dll_sheet_get_notes sheet, buffer(0), textSize, textSize
        lastNotes = FromUtf8(buffer)
    End If
    FreeSheets
    If statusCode <> PRV_OK Then Fail statusCode, wording
End Sub

Private Sub FreeSheets()
    Dim opened As Variant
    If openSheets Is Nothing Then Exit Sub
    For Each opened In openSheets
        dll_sheet_free opened
    Next opened
    Set openSheets = Nothing
End Sub

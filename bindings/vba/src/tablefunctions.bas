' Worksheet functions that read a whole table, as PrvReadPlan does. Reading one takes guesses, so the
' last column of each result has the notes, under a word on how good the sequence is known to be.

' A row for each slot, under titles.
Public Function PrvTableSequence(ByRef table As Variant, Optional ByRef rules As Variant, _
        Optional ByRef options As Variant, Optional ByRef timeLimit As Variant) As Variant
    Dim plan As Long, notes As String, slots As Variant, result As Variant, r As Long
    On Error GoTo Failed
    ReadTables table, rules, options, plan, notes
    CheckRoom PrvPlanSlotCount(plan) + 1, 5, False
    slots = NotedSolve(plan, timeLimit, notes)
    result = PrvPlanTabulateSequence(plan, slots, _
        Array(PRV_COLUMN_SLOT, PRV_COLUMN_PRODUCT, PRV_COLUMN_QUANTITY, PRV_COLUMN_BREACHES))
    For r = 1 To PrvCount(result)
        result(r, 4) = Left$(result(r, 4), LONGEST_TEXT)
    Next r
    PrvTableSequence = WithNotes(result, notes, Array("Slot", "Product", "Units", "Breaches"))
    PrvPlanFree plan
    Exit Function
Failed:
    PrvTableSequence = Refusal(Err.Number, Err.Description, plan)
End Function

' A row for each product, and a column for each working day.
Public Function PrvTableDays(ByRef table As Variant, Optional ByRef rules As Variant, _
        Optional ByRef options As Variant, Optional ByRef timeLimit As Variant) As Variant
    PrvTableDays = PrvTable("days", table, rules, options, timeLimit)
End Function

' Any of the library's tables, by its name.
Public Function PrvTable(ByRef tableName As Variant, ByRef table As Variant, _
        Optional ByRef rules As Variant, Optional ByRef options As Variant, _
        Optional ByRef timeLimit As Variant) As Variant
    Dim plan As Long, notes As String, grid As CellGrid, result As Variant, r As Long, c As Long
    On Error GoTo Failed
    ReadSingle tableName, "table name", grid
    ReadTables table, rules, options, plan, notes
    result = PrvPlanTabulate(plan, TextAt(grid, 1, 0), NotedSolve(plan, timeLimit, notes))
    For c = 1 To UBound(result, 2)
        For r = 1 To UBound(result, 1)
            ' A formula cannot format its cells, in which a date would show as a number.
            If VarType(result(r, c)) = vbDate Then result(r, c) = DateWording(result(r, c))
            If VarType(result(r, c)) = vbString Then result(r, c) = Left$(result(r, c), LONGEST_TEXT)
        Next r
    Next c
    PrvTable = WithNotes(result, notes, Array())
    PrvPlanFree plan
    Exit Function
Failed:
    PrvTable = Refusal(Err.Number, Err.Description, plan)
End Function

Private Function DateWording(ByVal moment As Date) As String
    DateWording = Format$(moment, IIf(CDbl(moment) = Int(CDbl(moment)), "yyyy-mm-dd", "yyyy-mm-dd hh\:nn"))
End Function

' plan is set as soon as there is one, so that the caller can free it after a failure.
Private Sub ReadTables(ByRef table As Variant, ByRef rules As Variant, ByRef options As Variant, _
        ByRef plan As Long, ByRef notes As String)
    Dim sheet As Long
    sheet = SourceSheet(table, "", options)
    If Not IsLeftOut(rules) Then SetOptions sheet, "--rules"
    FinishReading dll_sheet_read_plan(sheet, plan), sheet
    notes = lastNotes
    If IsLeftOut(rules) Then Exit Sub
    PrvPlanReadLineRules plan, rules, table, options
    notes = JoinedLines(notes, lastNotes)
End Sub

Private Function NotedSolve(ByVal plan As Long, ByRef timeLimit As Variant, ByRef notes As String) As Variant
    Dim slots As Variant, outcome As String, cost As Double, lateCount As Long
    slots = FormulaSolve(plan, timeLimit, True, outcome, cost)
    lateCount = PrvPlanGetLateness(plan, slots)
    If lateCount > 0 Then outcome = JoinedLines(outcome, "Late orders: " & lateCount)
    notes = JoinedLines(JoinedLines(outcome, PrvPlanGetWarning(plan)), notes)
    NotedSolve = slots
End Function

Private Function JoinedLines(ByVal upper As String, ByVal lower As String) As String
    JoinedLines = upper & IIf(Len(upper) > 0 And Len(lower) > 0, vbLf, "") & lower
End Function

' titles is empty if the body has its own.
Private Function WithNotes(ByRef body As Variant, ByVal notes As String, ByRef titles As Variant) As Variant
    Dim result As Variant, noteLines() As String, shift As Long, columnCount As Long, r As Long, c As Long
    noteLines = Split("Notes" & vbLf & notes, vbLf)
    columnCount = PrvCount(titles)
    If columnCount > 0 Then shift = 1 Else columnCount = UBound(body, 2)
    result = BlankCells(Between(PrvCount(body) + shift, UBound(noteLines) + 1, LARGEST_LONG), columnCount + 1)
    CheckRoom UBound(result, 1), columnCount + 1, False
    For c = 1 To columnCount
        If shift > 0 Then result(1, c) = titles(c - 1)
        For r = 1 To PrvCount(body)
            If Not IsEmpty(body(r, c)) Then result(r + shift, c) = body(r, c)
        Next r
    Next c
    For r = 0 To UBound(noteLines)
        result(r + 1, columnCount + 1) = Left$(noteLines(r), LONGEST_TEXT)
    Next r
    WithNotes = Shaped(result, False)
End Function

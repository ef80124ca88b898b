' Tables, as the library lays them out. Each comes as (1 To rows, 1 To columns), ready for a range,
' or as Array() if it has no rows. Times are in days, as Excel counts them, and dates are Dates.
' productNames may be an array from 1 of what to show for each product, such as a name that is a number.

Private Const DAY_SECONDS As Double = 86400

' A table by its name, such as "sequence" or "days", under a row of titles. The table "tables" lists
' them. Without a sequence, it is of the last solve's.
Public Function PrvPlanTabulate(ByVal plan As Long, ByVal tableName As String, _
        Optional ByRef sequence As Variant, Optional ByRef productNames As Variant) As Variant
    Dim slots() As Long, buffer() As Byte, total As Long, table As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    ToUtf8 tableName, buffer
    Check dll_plan_tabulate(Loaded(plan), buffer(0), slots(0), total, table)
    PrvPlanTabulate = TakeTable(table, PRV_MAX_TABLE_CELLS, productNames)
End Function

' columnCodes is a list of PRV_COLUMN_ constants.
Public Function PrvPlanTabulateSequence(ByVal plan As Long, ByRef sequence As Variant, _
        ByRef columnCodes As Variant, Optional ByRef productNames As Variant) As Variant
    Dim slots() As Long, codes() As Long, total As Long, codeCount As Long, table As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    codeCount = ToLongs(columnCodes, "columns", 0, codes)
    Check dll_plan_tabulate_sequence(Loaded(plan), slots(0), total, codes(0), codeCount, table)
    PrvPlanTabulateSequence = TakeTable(table, PRV_MAX_TABLE_CELLS, productNames)
End Function

' A box of over mostRows rows is refused before it is fetched.
Public Function PrvPlanTabulateBox(ByVal plan As Long, ByRef sequence As Variant, _
        ByVal pitch As Double, Optional ByVal pitchUnit As Long = PRV_PITCH_SLOTS, _
        Optional ByVal bandColumns As Long = 0, Optional ByRef productNames As Variant, _
        Optional ByVal mostRows As Long = PRV_MAX_TABLE_CELLS) As Variant
    Dim slots() As Long, total As Long, table As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    Check dll_plan_tabulate_box(Loaded(plan), slots(0), total, pitch, pitchUnit, bandColumns, table)
    PrvPlanTabulateBox = TakeTable(table, mostRows, productNames)
End Function

' The box to print. A page break goes above each row that opens with PRV_KEY_PAGE.
Public Function PrvPlanTabulateBoxPages(ByVal plan As Long, ByRef sequence As Variant, _
        ByVal pitch As Double, ByVal pitchUnit As Long, ByVal bandColumns As Long, _
        ByVal pageRows As Long, Optional ByRef productNames As Variant, _
        Optional ByVal mostRows As Long = PRV_MAX_TABLE_CELLS) As Variant
    Dim slots() As Long, total As Long, table As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    Check dll_plan_tabulate_box_pages(Loaded(plan), slots(0), total, pitch, pitchUnit, bandColumns, _
        pageRows, table)
    PrvPlanTabulateBoxPages = TakeTable(table, mostRows, productNames)
End Function

' Under titles, the cards and units of each product in each period of the box.
Public Function PrvPlanTabulatePickList(ByVal plan As Long, ByRef sequence As Variant, _
        ByVal pitch As Double, Optional ByVal pitchUnit As Long = PRV_PITCH_SLOTS, _
        Optional ByRef productNames As Variant) As Variant
    Dim slots() As Long, total As Long, table As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    Check dll_plan_tabulate_pick_list(Loaded(plan), slots(0), total, pitch, pitchUnit, table)
    PrvPlanTabulatePickList = TakeTable(table, PRV_MAX_TABLE_CELLS, productNames)
End Function

' section is a PRV_REPORT_ constant. Without ownSequence, one batch of each product stands in.
Public Function PrvPlanTabulateReport(ByVal plan As Long, ByRef sequence As Variant, _
        ByVal section As Long, Optional ByRef ownSequence As Variant, _
        Optional ByRef productNames As Variant) As Variant
    Dim slots() As Long, ownSlots() As Long, total As Long, ownCount As Long, table As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    ownCount = ToLongs(ownSequence, "own sequence", 1, ownSlots)
    Check dll_plan_tabulate_report(Loaded(plan), slots(0), total, ownSlots(0), ownCount, section, table)
    PrvPlanTabulateReport = TakeTable(table, PRV_MAX_TABLE_CELLS, productNames)
End Function

' section is a PRV_MONTH_ constant.
Public Function PrvPlanTabulateMonth(ByVal plan As Long, ByRef sequence As Variant, _
        ByVal section As Long, Optional ByRef productNames As Variant) As Variant
    Dim slots() As Long, total As Long, table As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    Check dll_plan_tabulate_month(Loaded(plan), slots(0), total, section, table)
    PrvPlanTabulateMonth = TakeTable(table, PRV_MAX_TABLE_CELLS, productNames)
End Function

' section is a PRV_LINE_ constant.
Public Function PrvPlanTabulateLineRules(ByVal plan As Long, ByRef sequence As Variant, _
        Optional ByVal section As Long = PRV_LINE_RULES) As Variant
    Dim slots() As Long, total As Long, table As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    Check dll_plan_tabulate_line_rules(Loaded(plan), slots(0), total, section, table)
    PrvPlanTabulateLineRules = TakeTable(table, PRV_MAX_TABLE_CELLS)
End Function

' The points of PrvPlanGetTradeoff, under titles.
Public Function PrvPlanTabulateTradeoff(ByVal plan As Long, ByVal mostPoints As Long, _
        Optional ByRef families As Variant) As Variant
    Dim buffer() As Long, table As Long
    If IsLeftOut(families) Then
        Check dll_plan_tabulate_tradeoff_null(Loaded(plan), 0, mostPoints, table)
    Else
        ToFamilies plan, families, buffer
        Check dll_plan_tabulate_tradeoff(plan, buffer(0), mostPoints, table)
    End If
    PrvPlanTabulateTradeoff = TakeTable(table, PRV_MAX_TABLE_CELLS)
End Function

' Fetches a table, and frees it whatever happens.
Private Function TakeTable(ByVal table As Long, ByVal mostRows As Long, _
        Optional ByRef productNames As Variant) As Variant
    Dim rowCount As Long, columnCount As Long, textSize As Long, result() As Variant
    Dim texts() As String, errorNumber As Long, wording As String
    On Error GoTo Failed
    Check dll_table_get_size(table, rowCount, columnCount, textSize)
    If rowCount > mostRows Then
        Fail PRV_TOO_LARGE, "The table has " & rowCount & " rows; the limit is " & mostRows & "."
    End If
    TakeTable = Array()
    If rowCount > 0 Then
        ReDim result(1 To rowCount, 1 To columnCount)
        FetchTexts table, textSize, texts
        FetchRows table, texts, result, productNames
        TakeTable = result
    End If
    dll_table_free table
    Exit Function
Failed:
    errorNumber = Err.Number
    wording = Err.Description
    dll_table_free table
    Err.Raise errorNumber, "prv", wording
End Function

Private Sub FetchTexts(ByVal table As Long, ByVal textSize As Long, ByRef texts() As String)
    Dim buffer() As Byte, at As Long, found As Long
    ReDim buffer(0 To textSize)
    ' Each text takes at least a byte.
    ReDim texts(0 To textSize)
    Check dll_table_get_texts(table, buffer(0), textSize)
    Do While at < textSize
        texts(found) = NextUtf8(buffer, at)
        found = found + 1
    Loop
End Sub

Private Sub FetchRows(ByVal table As Long, ByRef texts() As String, ByRef result() As Variant, _
        Optional ByRef productNames As Variant)
    Dim kinds() As Long, numbers() As Double, hasNames As Boolean, moment As Date
    Dim columnCount As Long, blockRows As Long, rowsNow As Long, r As Long, c As Long, at As Long
    hasNames = Not IsLeftOut(productNames)
    columnCount = UBound(result, 2)
    blockRows = Between(BLOCK_CELLS \ columnCount, 1, UBound(result, 1))
    ReDim kinds(0 To blockRows * columnCount)
    ReDim numbers(0 To blockRows * columnCount)
    For r = 1 To UBound(result, 1)
        If (r - 1) Mod blockRows = 0 Then
            rowsNow = Between(UBound(result, 1) - r + 1, 1, blockRows)
            Check dll_table_get_rows(table, r - 1, rowsNow, kinds(0), numbers(0), UBound(kinds))
            at = 0
        End If
        For c = 1 To columnCount
            Select Case kinds(at)
                Case PRV_CELL_NUMBER
                    result(r, c) = numbers(at)
                Case PRV_CELL_TIME
                    result(r, c) = numbers(at) / DAY_SECONDS
                Case PRV_CELL_DATE
                    moment = numbers(at)
                    result(r, c) = moment
                Case PRV_CELL_TEXT
                    result(r, c) = texts(numbers(at))
                Case PRV_CELL_PRODUCT
                    result(r, c) = texts(numbers(at))
                    If hasNames Then result(r, c) = productNames(numbers(at) + 1)
            End Select
            at = at + 1
        Next c
    Next r
End Sub

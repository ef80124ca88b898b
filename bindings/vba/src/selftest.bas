' The self-test: what can only be checked in Excel itself. It works in a scratch workbook.

Public Sub PrvSelfTest()
    Dim report As String
    report = PrvSelfTestReport()
    PrvShowMessage report, IIf(Left$(report, 3) = "All", vbInformation, vbExclamation), "prv self-test"
End Sub

' Starts "All" if every check passed.
Public Function PrvSelfTestReport() As String
    Dim scratch As Workbook, titles As Variant, k As Long, trouble As String, failures As String
    On Error GoTo Failed
    PrvLoad
    titles = Array("solving", "errors and names", "times", "parts", "ranges", "formulas", _
        "70,000 slots", "text cells", "tables", "a month", "line rules", "progress", "table formulas", _
        "a protected sheet", "descriptions", "printing")
    Set scratch = Application.Workbooks.Add
    For k = 0 To UBound(titles)
        trouble = SelfTestTrouble(k, scratch.Worksheets(1))
        If Len(trouble) > 0 Then failures = failures & "Failed, " & titles(k) & ": " & trouble & vbLf
    Next k
    scratch.Close False
    If Len(failures) = 0 Then failures = "All " & (UBound(titles) + 1) & " checks passed." & vbLf
    PrvSelfTestReport = failures & "prv " & PrvVersion() & ", Excel " & Application.Version & _
        ", " & loadedPath
    Exit Function
Failed:
    PrvSelfTestReport = "Failed with error " & Err.Number & ": " & Err.Description
End Function

Private Function SelfTestTrouble(ByVal which As Long, ByVal scratch As Worksheet) As String
    On Error GoTo Failed
    Select Case which
        Case 0: TestSolving
        Case 1: TestErrors
        Case 2: TestTimes
        Case 3: TestParts
        Case 4: TestRanges scratch
        Case 5: TestFormulas scratch
        Case 6: TestManySlots scratch
        Case 7: TestTextCells scratch
        Case 8: TestTables scratch
        Case 9: TestMonth scratch
        Case 10: TestLineRules
        Case 11: TestProgress
        Case 12: TestTableFormulas scratch
        Case 13: TestProtectedSheet scratch
        Case 14: PrvDescribeFunctions
        Case 15: TestPrinting
    End Select
    Exit Function
Failed:
    SelfTestTrouble = Left$(Err.Description, 110)
End Function

Private Sub Expect(ByVal actual As Variant, ByVal wanted As Variant)
    If VarType(wanted) = vbString Or VarType(actual) = vbString Or IsError(actual) Then
        If VarType(actual) = VarType(wanted) And CStr(actual) = CStr(wanted) Then Exit Sub
    ElseIf Abs(actual - wanted) < 0.000000001 Then
        Exit Sub
    End If
    Fail PRV_INTERNAL_ERROR, "wanted " & CStr(wanted) & ", got " & CStr(actual)
End Sub

' Demands of 2 and 1 are best made as 1, 2, 1: both products are a third off, twice.
Private Sub TestSolving()
    Dim plan As Long, slots As Variant, cost As Double
    slots = PrvSolve(Array(2, 1), , PRV_SUM_SQUARED, cost)
    Expect slots(1) & slots(2) & slots(3), "121"
    Expect cost, 4 / 9
    plan = PrvPlanNew(Array(2, 1))
    PrvPlanSetPenalty plan, 1, 1.5, 4.5, 1
    cost = PrvPlanScore(plan, slots)
    PrvPlanFree plan
    Expect cost, 2 + 2 / 9
End Sub

Private Sub TestErrors()
    Dim plan As Long, productName As String, errorNumber As Long, wording As String
    productName = ChrW$(196) & ChrW$(54620)
    plan = PrvPlanNew(Array(1, 1))
    PrvPlanSetName plan, 1, productName
    PrvPlanFixSlot plan, 1, 1
    On Error Resume Next
    PrvPlanFixSlot plan, 1, 2
    errorNumber = Err.Number
    wording = Err.Description
    On Error GoTo 0
    PrvPlanFree plan
    Expect errorNumber, PRV_ERROR_BASE + PRV_INFEASIBLE
    If InStr(wording, productName) = 0 Then Expect wording, productName
End Sub

Private Sub TestTimes()
    Dim slotStarts As Variant, slotEnds As Variant
    PrvSlotTimes Array(2, 1), 1.5, 10, slotStarts, slotEnds, Array(13), Array(20)
    Expect slotStarts(2), 20
    Expect slotEnds(2), 21.5
End Sub

' With one part, used by the second product alone, half of the cost above remains.
Private Sub TestParts()
    Dim usage(1 To 2, 1 To 1) As Double, result As Variant
    usage(2, 1) = 1
    result = PrvPartsSequence(Array("A", "B"), Array(2, 1), usage)
    If Not IsArray(result) Then Expect result, "a sequence"
    Expect result(2, 3), 2 / 9
End Sub

Private Sub TestRanges(ByVal scratch As Worksheet)
    scratch.Range("A1:B1").Value2 = Array("Product", "Demand")
    scratch.Range("A2:B2").Value2 = Array("'0123", 2)
    scratch.Range("A4:B4").Value2 = Array("B", "'1")
    scratch.Range("A5:B5").Value2 = Array("Total", 3)
    Expect PrvScore(scratch.Range("A:A"), scratch.Range("B:B"), Array("0123", "B", "0123")), 4 / 9
End Sub

Private Sub TestFormulas(ByVal scratch As Worksheet)
    EnterArrayFormula scratch.Range("D1:D4"), "PrvSequence(A1:A5,B1:B5)"
    Expect scratch.Range("D1").Value2, "0123"
    Expect scratch.Range("D2").Value2, "B"
    Expect scratch.Range("D4").Value2, ""
    If Not EnterSpillingFormula(scratch.Range("E1"), "PrvSequence(A2,B2)") Then Exit Sub
    ' A result must be able to outgrow the cells that it last filled.
    scratch.Range("B2").Value2 = 5
    scratch.Calculate
    Expect scratch.Range("E5").Value2, "0123"
End Sub

' An Excel that cannot spill may take no more than 65,536 rows from a function, so there a macro writes them.
Private Sub TestManySlots(ByVal scratch As Worksheet)
    scratch.Range("F1:G1").Value2 = Array("A", 70000)
    If Not EnterSpillingFormula(scratch.Range("H1"), "PrvSequence(F1,G1)") Then
        scratch.Range("H1:H70000").Value2 = PrvSequence("A", 70000)
    End If
    Expect scratch.Range("H70000").Value2, "A"
End Sub

Private Sub TestTextCells(ByVal scratch As Worksheet)
    scratch.Range("J1:K1").Value2 = Array("'0123", "'=A1")
    Expect scratch.Range("J1").Value2, "0123"
    Expect scratch.Range("K1").Value2, "=A1"
End Sub

' The table has a formatted code over two merged rows, a hidden row and a sum.
Private Sub TestTables(ByVal scratch As Worksheet)
    Dim plan As Long, productName As String, box As Variant
    scratch.Range("M11:N11").Value2 = Array("Model", "Qty")
    scratch.Range("M12").Value2 = 17
    scratch.Range("M12").NumberFormat = "0000"
    scratch.Range("M12:M13").Merge
    scratch.Range("N12:N14").Value2 = 1
    scratch.Range("M14").Value2 = "B"
    scratch.Range("M14").EntireRow.Hidden = True
    scratch.Range("M15:N15").Formula = Array("Kokku", "=SUM(N12:N14)")
    scratch.Calculate
    plan = PrvReadPlan(scratch.Range("M:N"))
    productName = PrvPlanGetName(plan, 1)
    box = PrvPlanTabulateBox(plan, PrvPlanSolve(plan), 3)
    PrvPlanFree plan
    Expect productName, "0017"
    Expect UBound(box, 1) & box(2, 2) & box(3, 2), "321"
    If InStr(PrvReadNotes(), "hidden") = 0 Then Expect PrvReadNotes(), "a note on the hidden row"
    PrvPlanFree PrvReadPlan(Array(scratch.Range("M14"), scratch.Range("N14")), , "product,demand")
End Sub

' Two units fill a day. Monday is a holiday, so the second order is made on Tuesday.
Private Sub TestMonth(ByVal scratch As Worksheet)
    Dim plan As Long, friday As Date, byDay As Variant
    friday = DateSerial(2027, 3, 5)
    scratch.Range("P21:R21").Value2 = Array("Model", "Qty", "Due")
    scratch.Range("P22:Q22").Value2 = Array("A", 2)
    scratch.Range("R22").Value = friday
    scratch.Range("R23").Value = DateSerial(2027, 3, 8)
    plan = PrvReadPlan(scratch.Range("P21:R22"), "--shift 06:00-14:00")
    PrvPlanAddOrder plan, "7002", 1, 2, friday + 4
    PrvPlanSetDays plan, friday, , 2, , scratch.Range("R23")
    byDay = PrvPlanTabulateMonth(plan, PrvPlanSolve(plan), PRV_MONTH_DAYS)
    PrvPlanFree plan
    Expect VarType(byDay(1, 3)), vbDate
    Expect byDay(2, 2) & byDay(2, 3), "22"
    scratch.Range("S21").Value = byDay(1, 3)
    Expect scratch.Range("S21").Value2 - scratch.Range("R22").Value2, 4
End Sub

' The line last made product 1, so one changeover is enough only if that goes on.
Private Sub TestLineRules()
    Dim plan As Long, slots As Variant, breach As Double, lowerBound As Double
    plan = PrvPlanNew(Array(2, 2))
    PrvPlanSetPrevious plan, Array(1)
    PrvPlanAddChangeovers plan, Array(1, 2), 0.5, 1, 3
    slots = PrvPlanSolve(plan)
    PrvPlanGetPriorityBound plan, 1, breach, lowerBound
    PrvPlanFree plan
    Expect slots(1) & slots(2) & slots(3) & slots(4), "1122"
    Expect breach, 1.5
End Sub

Private Sub TestProgress()
    Dim plan As Long, outcome As String, formerStatus As Variant, formerKey As Long
    formerStatus = Application.StatusBar
    formerKey = Application.EnableCancelKey
    plan = PrvPlanNew(Array(23, 31, 17, 29, 11, 37))
    PrvPlanAddChangeovers plan, Array(1, 2, 3, 1, 2, 3), 40, 1
    PrvPlanSetEffort plan, 100
    PrvPlanSetTimeLimit plan, 1
    PrvPlanSolveWatched plan, outcome, , "Self-test"
    PrvPlanFree plan
    Expect Left$(watching.Shown, 9), "Self-test"
    Expect CStr(Application.StatusBar), CStr(formerStatus)
    Expect Application.EnableCancelKey, formerKey
    ' The solve would pass over a failure to ask for the key.
    GetKeyState ESC_KEY
End Sub

' The rule leaves one changeover, and the window says which product goes first.
Private Sub TestTableFormulas(ByVal scratch As Worksheet)
    scratch.Range("U31:W31").Value2 = Array("Product", "Demand", "Last slot")
    scratch.Range("U32:W32").Value2 = Array("'0123", 2, 3)
    scratch.Range("U33:V33").Value2 = Array("B", 2)
    scratch.Range("U35:W35").Value2 = Array("Column", "Rule", "Value")
    scratch.Range("U36:W36").Value2 = Array("Product", "changeovers", "up to 1")
    EnterArrayFormula scratch.Range("Y31:AC40"), "PrvTableSequence(U31:W33,U35:W36)"
    Expect scratch.Range("Z33").Value2, "0123"
    EnterArrayFormula scratch.Range("Y41:AC50"), "PrvTableDays(U31:W33,U35:W36,""days 2"")"
    Expect scratch.Range("Z42").Value2, 2
End Sub

Private Sub TestProtectedSheet(ByVal scratch As Worksheet)
    Dim result As Variant
    scratch.Range("A51:C51").Value2 = Array(2, 3, 5)
    scratch.Range("A51:C51").FormulaHidden = True
    scratch.Protect
    result = PrvSequence(Array("A", "B", "C"), scratch.Range("A51:C51"))
    scratch.Unprotect
    If Not IsArray(result) Then Expect result, "a sequence"
    Expect UBound(result, 1), 10
End Sub

' Five units in packs of two are three cards, and the box leaves out the product that is not made.
Private Sub TestPrinting()
    Dim plan As Long, box As Variant, picks As Variant
    plan = PrvPlanNew(Array(0, 5))
    PrvPlanSetPackSize plan, 2, 2
    box = PrvPlanTabulateBoxPages(plan, Array(2, 2, 2), 3, PRV_PITCH_SLOTS, 24, 30)
    picks = PrvPlanTabulatePickList(plan, Array(2, 2, 2), 3)
    PrvPlanFree plan
    Expect box(2, 2), "Product 2"
    Expect picks(2, 9) & " " & picks(2, 10), "3 5"
End Sub

Private Sub EnterArrayFormula(ByVal area As Range, ByVal callText As String)
    area.FormulaArray = "=" & Qualified(callText)
    area.Worksheet.Calculate
End Sub

' False in an Excel that cannot spill. The cell is late-bound, so that this compiles there too.
Private Function EnterSpillingFormula(ByVal oneCell As Object, ByVal callText As String) As Boolean
    On Error GoTo Absent
    oneCell.Formula2 = "=" & Qualified(callText)
    oneCell.Worksheet.Calculate
    EnterSpillingFormula = True
    Exit Function
Absent:
    If Err.Number <> 438 Then Err.Raise Err.Number, "prv", Err.Description
End Function

Attribute VB_Name = "PlannerInput"
' Reads the Plan and Parts sheets. Each input is found by a defined name, so it can be moved.
Option Explicit
Option Private Module

Private Const DEFAULT_SECONDS As Double = 30

Public Sub ReadPlan(ByRef products As PrvProducts, ByRef today As DayPlan)
    Dim packSizes As Variant, p As Long, slotCount As Long, room As Long
    PrvReadProducts Below("ProductNames"), Below("Demands"), products
    packSizes = PrvReadColumn(products, Below("PackSizes"), "pack sizes", 1, 1, True)
    today.Plan = PrvPlanFromProducts(products)
    today.ProductNames = products.ProductNames
    For p = 1 To products.ProductCount
        PrvPlanSetPackSize today.Plan, p, packSizes(p)
    Next p
    slotCount = PrvPlanSlotCount(today.Plan)
    If slotCount = 0 Then Complain "Every demand is 0, so there is nothing to level."
    room = OutputSheet("SequenceSheet").Rows.Count - FIRST_ROW + 1
    If slotCount > room Then
        Complain "The plan has " & slotCount & " slots, but the Sequence sheet has room for " & _
            room & ". Use larger packs or a shorter period.", PRV_NO_ROOM
    End If
    ReadObjective products, today
    ReadWindowsAndLimits products, today
    ReadFixedSlots products, today
    ReadBuilt products, today
    ReadClock today
    PrvPlanSetTimeLimit today.Plan, _
        PrvReadNumber(InputCells("TimeLimit"), "time limit", DEFAULT_SECONDS, 0.001)
End Sub

Private Sub ReadObjective(ByRef products As PrvProducts, ByRef today As DayPlan)
    Dim objective As Long
    today.ObjectiveName = LCase$(PrvReadText(InputCells("Objective"), "objective"))
    Select Case today.ObjectiveName
        Case "squared deviations", "parts usage"
            objective = PRV_SUM_SQUARED
        Case "absolute deviations"
            objective = PRV_SUM_ABSOLUTE
        Case "largest deviation"
            objective = PRV_MAX_ABSOLUTE
        Case Else
            Complain Spot(InputCells("Objective")) & " must hold an objective from its list."
    End Select
    PrvPlanSetObjective today.Plan, objective, PrvReadColumn(products, Below("Weights"), "weights", 1)
    ' Many sequences share the least maximum, and most of them are needlessly uneven.
    If objective = PRV_MAX_ABSOLUTE Then PrvPlanSetGoal today.Plan, PRV_GOAL_MAX_THEN_SUM
    If today.ObjectiveName = "parts usage" Then ReadParts products, today
End Sub

Private Sub ReadWindowsAndLimits(ByRef products As PrvProducts, ByRef today As DayPlan)
    Dim firsts As Variant, lasts As Variant, limits As Variant, p As Long
    firsts = PrvReadColumn(products, Below("FirstSlots"), "first slots", 1, 1, True)
    lasts = PrvReadColumn(products, Below("LastSlots"), "last slots", PRV_LAST_SLOT, 1, True)
    limits = PrvReadColumn(products, Below("DeviationLimits"), "deviation limits", -1)
    For p = 1 To products.ProductCount
        If lasts(p) > PrvPlanSlotCount(today.Plan) Then lasts(p) = PRV_LAST_SLOT
        If products.ProductDemands(p) > 0 Then PrvPlanSetWindow today.Plan, p, firsts(p), lasts(p)
        If limits(p) >= 0 Then PrvPlanSetDeviationLimit today.Plan, p, limits(p)
    Next p
End Sub

Private Sub ReadFixedSlots(ByRef products As PrvProducts, ByRef today As DayPlan)
    Dim slotCells As Range, nameCells As Range, r As Long, slot As Long, p As Long
    Set slotCells = Below("FixedSlots")
    Set nameCells = Below("FixedProducts")
    For r = 1 To FilledRows(slotCells, nameCells)
        If HasEntry(slotCells.Cells(r, 1)) Or HasEntry(nameCells.Cells(r, 1)) Then
            slot = PrvReadNumber(slotCells.Cells(r, 1), "fixed slots", , 1, True)
            p = PrvFindProduct(products, PrvReadText(nameCells.Cells(r, 1), "fixed slots"))
            If p = 0 Then
                Complain Spot(nameCells.Cells(r, 1)) & " must hold the name of a product. " & _
                    "Correct that fixed slot, or clear it."
            End If
            If slot > PrvPlanSlotCount(today.Plan) Then
                Complain Spot(slotCells.Cells(r, 1)) & " fixes slot " & slot & _
                    ", but the plan has only " & PrvPlanSlotCount(today.Plan) & " slots."
            End If
            PrvPlanFixSlot today.Plan, slot, p
        End If
    Next r
End Sub

Private Sub ReadBuilt(ByRef products As PrvProducts, ByRef today As DayPlan)
    Dim built As Variant, slotsBuilt As Long
    built = PrvReadSequence(products, Below("BuiltProducts"), "products built", Below("BuiltRuns"))
    slotsBuilt = PrvReadNumber(InputCells("SlotsBuilt"), "slots built", 0, 0, True)
    If slotsBuilt > 0 Then
        If PrvCount(built) > 0 Then
            Complain "Fill in either " & Spot(InputCells("SlotsBuilt")) & _
                " or the list of what was built, but not both."
        End If
        built = StartOfLastResult(products, slotsBuilt)
    End If
    PrvPlanFreeze today.Plan, built
End Sub

Private Function StartOfLastResult(ByRef products As PrvProducts, ByVal slotsBuilt As Long) As Variant
    Dim lastResult As Worksheet, slotNumbers As Variant, built As Variant, at As Long
    Dim lacking As String
    Set lastResult = OutputSheet("SequenceSheet")
    lacking = Spot(InputCells("SlotsBuilt")) & " says that " & slotsBuilt & " slots are built, " & _
        "but the Sequence sheet does not list that many, in order from slot 1."
    If slotsBuilt > LastUsedRow(lastResult) - FIRST_ROW + 1 Then Complain lacking
    ' With its heading, so that even one slot comes as an array.
    slotNumbers = lastResult.Cells(FIRST_ROW - 1, SLOT_COLUMN).Resize(slotsBuilt + 1, 1).Value2
    For at = 1 To slotsBuilt
        If CStr(slotNumbers(at + 1, 1)) <> CStr(at) Then Complain lacking
    Next at
    built = PrvReadSequence(products, _
        lastResult.Cells(FIRST_ROW, PRODUCT_COLUMN).Resize(slotsBuilt, 1), "products built")
    If PrvCount(built) <> slotsBuilt Then Complain lacking
    StartOfLastResult = built
End Function

' Seconds since midnight, from one of Excel's times or from text such as "6:30".
Public Function TimeOfDay(ByVal oneCell As Range) As Double
    Dim wording As String, pieces As Variant
    wording = PrvReadText(oneCell, "times")
    TimeOfDay = -1
    If VarType(oneCell.Value2) = vbDouble Then
        TimeOfDay = Round(oneCell.Value2 * SECONDS_A_DAY, 3)
    ElseIf wording Like "#:[0-5]#" Or wording Like "##:[0-5]#" Or wording Like "##:[0-5]#:[0-5]#" Then
        pieces = Split(wording & ":0", ":")
        TimeOfDay = Val(pieces(0)) * 3600 + Val(pieces(1)) * 60 + Val(pieces(2))
    End If
    If TimeOfDay < 0 Or TimeOfDay > SECONDS_A_DAY Then
        Complain Spot(oneCell) & " must hold a time of day, such as 06:00."
    End If
End Function

' The bill is matched to the plan by name, so it may be in any order and hold other products too.
Public Sub ReadParts(ByRef products As PrvProducts, ByRef today As DayPlan)
    Dim nameCells As Range, headingCell As Range, usage() As Double
    Dim rowOf() As Long, partCount As Long, r As Long, p As Long, k As Long
    Set headingCell = InputCells("BillProducts")
    Set nameCells = Below("BillProducts")
    With headingCell.Worksheet.UsedRange
        partCount = .Column + .Columns.Count - 1 - headingCell.Column
    End With
    Do While partCount > 0
        If FilledRows(headingCell.Offset(0, partCount), nameCells.Offset(0, partCount)) > 0 Then Exit Do
        partCount = partCount - 1
    Loop
    If partCount = 0 Then Complain "The Parts sheet lists no parts."
    ReDim rowOf(1 To products.ProductCount)
    For r = 1 To FilledRows(nameCells, nameCells)
        p = PrvFindProduct(products, PrvReadText(nameCells.Cells(r, 1), "bill of materials"))
        If p > 0 Then
            If rowOf(p) > 0 Then Complain Spot(nameCells.Cells(r, 1)) & " lists a product again."
            rowOf(p) = r
        End If
    Next r
    ReDim usage(1 To products.ProductCount, 1 To partCount)
    For p = 1 To products.ProductCount
        If rowOf(p) > 0 Then
            For k = 1 To partCount
                usage(p, k) = PrvReadNumber(nameCells.Cells(rowOf(p), k + 1), "bill of materials", 0)
            Next k
        ElseIf products.ProductDemands(p) > 0 Then
            Complain "The Parts sheet has no row for """ & products.ProductNames(p) & """."
        End If
    Next p
    PrvPlanSetParts today.Plan, usage, InputCells("PartWeights").Offset(0, 1).Resize(1, partCount)
    For k = 1 To partCount
        PrvPlanSetPartName today.Plan, k, PrvReadText(headingCell.Offset(0, k), "part names")
    Next k
    PrvPlanSetPartsBlend today.Plan, PrvReadNumber(InputCells("ProductWeight"), "product weight", 0)
End Sub

' A sequence that no longer fits the demands must not stop the run. Batches stand in for it.
Public Sub ReadOwnSequence(ByRef products As PrvProducts, ByRef today As DayPlan, ByRef own As Scored)
    On Error GoTo NotUsable
    own.Slots = PrvReadSequence(products, Below("OwnProducts"), "your sequence", Below("OwnRuns"))
    If PrvCount(own.Slots) > 0 Then PrvPlanScore today.Plan, own.Slots
    Exit Sub
NotUsable:
    today.ComparisonNote = "Compared with one batch of each product, as your sequence does not " & _
        "fit the plan: " & ProblemText(Err.Number, Err.Description)
    own.Slots = Array()
End Sub

' The text of a problem with the input. Any other error is raised again.
Public Function ProblemText(ByVal errorNumber As Long, ByVal wording As String) As String
    If errorNumber < PRV_ERROR_BASE Then Err.Raise errorNumber, "prv", wording
    ProblemText = wording
End Function

Public Sub Complain(ByVal wording As String, Optional ByVal statusCode As Long = PRV_INVALID_ARGUMENT)
    Err.Raise PRV_ERROR_BASE + statusCode, "prv", wording
End Sub

Public Function InputCells(ByVal definedName As String) As Range
    On Error Resume Next
    Set InputCells = ThisWorkbook.Names(definedName).RefersToRange
    On Error GoTo 0
    If InputCells Is Nothing Then
        Complain "The cells named " & definedName & " have been deleted. Restore the name with " & _
            "Formulas > Name Manager, or copy your data into a fresh workbook."
    End If
End Function

' Everything under a heading, however long the list has grown.
Private Function Below(ByVal definedName As String) As Range
    Dim headingCell As Range, depth As Long
    Set headingCell = InputCells(definedName)
    depth = LastUsedRow(headingCell.Worksheet) - headingCell.Row
    If depth < 1 Then depth = 1
    Set Below = headingCell.Offset(1, 0).Resize(depth, 1)
End Function

' How far down either of two columns has an entry.
Private Function FilledRows(ByVal oneColumn As Range, ByVal otherColumn As Range) As Long
    FilledRows = FilledDepth(oneColumn)
    If FilledDepth(otherColumn) > FilledRows Then FilledRows = FilledDepth(otherColumn)
End Function

Private Function FilledDepth(ByVal oneColumn As Range) As Long
    Dim entries As Variant, r As Long
    entries = oneColumn.Value2
    If Not IsArray(entries) Then
        If Not IsEmpty(entries) Then FilledDepth = 1
        Exit Function
    End If
    For r = UBound(entries, 1) To 1 Step -1
        If Not IsEmpty(entries(r, 1)) Then Exit For
    Next r
    FilledDepth = r
End Function

Public Function HasEntry(ByVal oneCell As Range) As Boolean
    HasEntry = (Len(PrvReadText(oneCell, "plan")) > 0)
End Function

Private Function Spot(ByVal oneCell As Range) As String
    Spot = oneCell.Worksheet.Name & "!" & oneCell.Address(False, False)
End Function

Attribute VB_Name = "PlannerInput"
' Hands the Plan and Parts sheets to the library. Each input is found by a defined name, so it can
' be moved.
Option Explicit
Option Private Module

Private Const DEFAULT_SECONDS As Double = 30

Public Sub ReadPlan(ByRef today As DayPlan)
    Dim lists As Variant, productRows As Variant
    lists = Array(Below("ProductNames"), Below("Demands"), Below("PackSizes"), Below("Weights"), _
        Below("FirstSlots"), Below("LastSlots"), Below("DeviationLimits"))
    today.ObjectiveName = LCase$(PrvReadText(InputCells("Objective"), "objective"))
    today.Plan = PrvReadPlan(lists, ObjectiveOptions(today.ObjectiveName), _
        "product,demand,pack-size,weight,first-slot,last-slot,limit", productRows)
    today.ProductNames = EntriesAt(Below("ProductNames"), productRows)
    today.Notes = PrvReadNotes()
    CheckSize PrvPlanSlotCount(today.Plan)
    If today.ObjectiveName = "parts usage" Then ReadParts today.Plan
    PrvPlanReadFixedSlots today.Plan, Array(Below("FixedSlots"), Below("FixedProducts")), "slot,product"
    PrvPlanFreeze today.Plan, BuiltSlots(today.Plan)
    ReadClock today
    PrvPlanSetTimeLimit today.Plan, _
        PrvReadNumber(InputCells("TimeLimit"), "time limit", DEFAULT_SECONDS, 0.001)
End Sub

Private Function EntriesAt(ByVal oneColumn As Range, ByRef rowNumbers As Variant) As Variant
    Dim entries() As Variant, k As Long
    ReDim entries(1 To PrvCount(rowNumbers))
    For k = 1 To UBound(entries)
        entries(k) = oneColumn.Cells(rowNumbers(k), 1).Value2
    Next k
    EntriesAt = entries
End Function

Private Function ObjectiveOptions(ByVal objectiveName As String) As Variant
    Select Case objectiveName
        Case "squared deviations", "parts usage"
            ObjectiveOptions = "--objective sum-squared"
        Case "absolute deviations"
            ObjectiveOptions = "--objective sum-absolute"
        Case "largest deviation"
            ' Many sequences share the least maximum, and most of them are needlessly uneven.
            ObjectiveOptions = Array("--objective max-absolute", "--best-sum")
        Case Else
            Complain Spot(InputCells("Objective")) & " must hold an objective from its list."
    End Select
End Function

Private Sub CheckSize(ByVal slotCount As Long)
    Dim room As Long
    If slotCount = 0 Then Complain "Every demand is 0, so there is nothing to level."
    room = OutputSheet("SequenceSheet").Rows.Count - FIRST_ROW + 1
    If slotCount > room Then
        Complain "The plan has " & slotCount & " slots, but the Sequence sheet has room for " & _
            room & ". Use larger packs or a shorter period.", PRV_NO_ROOM
    End If
End Sub

' Those of the list of what was built, or the first of the last result.
Private Function BuiltSlots(ByVal plan As Long) As Variant
    Dim built As Variant, slotsBuilt As Long, lastResult As Worksheet
    built = ReadRuns(plan, "BuiltProducts", "BuiltRuns", PRV_EXTENT_LISTED)
    slotsBuilt = PrvReadNumber(InputCells("SlotsBuilt"), "slots built", 0, 0, True)
    If slotsBuilt > 0 Then
        If PrvCount(built) > 0 Then
            Complain "Fill in either " & Spot(InputCells("SlotsBuilt")) & _
                " or the list of what was built, but not both."
        End If
        Set lastResult = OutputSheet("SequenceSheet")
        built = PrvPlanReadSequence(plan, Array(Under(lastResult.Cells(FIRST_ROW - 1, SLOT_COLUMN)), _
            Under(lastResult.Cells(FIRST_ROW - 1, PRODUCT_COLUMN))), slotsBuilt, "slot,product")
    End If
    BuiltSlots = built
End Function

Private Function ReadRuns(ByVal plan As Long, ByVal productsName As String, ByVal runsName As String, _
        ByVal extentCode As Long) As Variant
    ReadRuns = PrvPlanReadSequence(plan, Array(Below(productsName), Below(runsName)), extentCode, _
        "product,slots")
End Function

' The heading and each blank row give a break of no length, so the arrays are never empty.
Private Sub ReadClock(ByRef today As DayPlan)
    Dim fromCells As Range, toCells As Range, pauses() As Double, resumes() As Double, r As Long
    Set fromCells = InputCells("BreakStarts")
    Set toCells = InputCells("BreakEnds")
    ReDim pauses(1 To fromCells.Rows.Count)
    ReDim resumes(1 To fromCells.Rows.Count)
    For r = 2 To fromCells.Rows.Count
        If HasEntry(fromCells.Cells(r, 1)) Or HasEntry(toCells.Cells(r, 1)) Then
            pauses(r) = PrvReadTime(fromCells.Cells(r, 1), "breaks")
            resumes(r) = PrvReadTime(toCells.Cells(r, 1), "breaks")
        End If
    Next r
    PrvPlanSetClock today.Plan, PrvReadNumber(InputCells("Takt"), "takt time in seconds", , 0.05), _
        PrvReadTime(InputCells("ShiftStart"), "shift start"), pauses, resumes
    today.Pitch = 60# * PrvReadNumber(InputCells("Pitch"), "minutes per box column", 20, 1, True)
End Sub

' The bill runs from its heading to the end of its sheet.
Public Sub ReadParts(ByVal plan As Long)
    Dim headingCell As Range, bill As Range, partRoom As Long
    Set headingCell = InputCells("BillProducts")
    With headingCell.Worksheet.UsedRange
        partRoom = .Column + .Columns.Count - 1 - headingCell.Column
    End With
    If partRoom < 1 Then partRoom = 1
    Set bill = headingCell.Resize(Under(headingCell).Rows.Count + 1, partRoom + 1)
    PrvPlanReadBill plan, bill, InputCells("PartWeights").Offset(0, 1).Resize(1, partRoom), _
        "--column product=" & PrvReadText(headingCell, "bill of materials")
    PrvPlanSetPartsBlend plan, PrvReadNumber(InputCells("ProductWeight"), "product weight", 0)
End Sub

' A sequence that no longer fits the demands must not stop the run. Batches stand in for it.
Public Sub ReadOwnSequence(ByRef today As DayPlan)
    On Error GoTo NotUsable
    today.OwnSlots = ReadRuns(today.Plan, "OwnProducts", "OwnRuns", PRV_EXTENT_LISTED)
    If PrvCount(today.OwnSlots) > 0 Then
        today.OwnSlots = ReadRuns(today.Plan, "OwnProducts", "OwnRuns", PRV_EXTENT_WHOLE)
    End If
    Exit Sub
NotUsable:
    today.ComparisonNote = "Compared with one batch of each product, as your sequence does not " & _
        "fit the plan: " & ProblemText(Err.Number, Err.Description)
    today.OwnSlots = Array()
End Sub

' The text of a problem with the input. Any other error is raised again.
Public Function ProblemText(ByVal errorNumber As Long, ByVal wording As String) As String
    If errorNumber < PRV_ERROR_BASE Then Err.Raise errorNumber, "prv", wording
    ProblemText = wording
End Function

Public Sub Complain(ByVal wording As String, Optional ByVal statusCode As Long = PRV_INVALID_ARGUMENT)
    Err.Raise PRV_ERROR_BASE + statusCode, "prv", wording
End Sub

Private Function InputCells(ByVal definedName As String) As Range
    On Error Resume Next
    Set InputCells = ThisWorkbook.Names(definedName).RefersToRange
    On Error GoTo 0
    If InputCells Is Nothing Then
        Complain "The cells named " & definedName & " have been deleted. Restore the name with " & _
            "Formulas > Name Manager, or copy your data into a fresh workbook."
    End If
End Function

Private Function Below(ByVal definedName As String) As Range
    Set Below = Under(InputCells(definedName))
End Function

' Everything under a heading, however long the list has grown.
Private Function Under(ByVal headingCell As Range) As Range
    Dim depth As Long
    depth = LastUsedRow(headingCell.Worksheet) - headingCell.Row
    If depth < 1 Then depth = 1
    Set Under = headingCell.Offset(1, 0).Resize(depth, 1)
End Function

Private Function HasEntry(ByVal oneCell As Range) As Boolean
    HasEntry = (Len(PrvReadText(oneCell, "plan")) > 0)
End Function

Private Function Spot(ByVal oneCell As Range) As String
    Spot = oneCell.Worksheet.Name & "!" & oneCell.Address(False, False)
End Function

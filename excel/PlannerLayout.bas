Attribute VB_Name = "PlannerLayout"
' Turns a result into blocks of values for the output sheets. Their looks are set in the workbook:
' conditional formats colour each row by the key in its first column.
Option Explicit
Option Private Module

Public Const FIRST_ROW As Long = 5
Public Const SLOT_COLUMN As Long = 2
Public Const PRODUCT_COLUMN As Long = 6

Private Const COLOURS As Long = 10
Private Const HEADING_KEY As Long = -1
Private Const TOTAL_KEY As Long = -2
' The box wraps into bands of this many columns, so that it always prints one page wide.
Private Const BAND_COLUMNS As Long = 24
Private Const MOST_BOX_ROWS As Long = 100000
Private Const CHART_STEPS As Long = 96
Private Const STEPS_A_LABEL As Long = 12
Private Const DETAIL_ROW As Long = 30

Public Sub LayOutSequence(ByRef products As PrvProducts, ByRef today As DayPlan, ByRef levelled As Scored)
    Dim block() As Variant, made() As Long, at As Long, p As Long, slot As Variant
    ReDim block(1 To PrvCount(levelled.Slots), 1 To 10)
    ReDim made(1 To products.ProductCount)
    For at = 1 To UBound(block, 1)
        p = levelled.Slots(at)
        made(p) = made(p) + levelled.Quantities(at)
        block(at, 1) = ColourKey(p)
        block(at, SLOT_COLUMN) = at
        block(at, 3) = DayNumber(levelled.SlotStarts(at))
        block(at, 4) = levelled.SlotStarts(at) / SECONDS_A_DAY
        block(at, 5) = levelled.SlotEnds(at) / SECONDS_A_DAY
        block(at, PRODUCT_COLUMN) = products.ProductNames(p)
        block(at, 7) = levelled.Quantities(at)
        block(at, 8) = made(p)
        block(at, 9) = levelled.WidestBySlot(at)
        If at <= today.BuiltCount Then block(at, 10) = "Built"
    Next at
    For Each slot In today.FixedSlots
        If slot > today.BuiltCount Then block(slot, 10) = "Fixed"
    Next slot
    QueueText "SequenceSheet", "B2", Headline(today)
    QueueBlock "SequenceSheet", "A" & FIRST_ROW, block, True
End Sub

' Each pack is counted in the column in which it starts.
Public Sub LayOutBox(ByRef products As PrvProducts, ByRef today As DayPlan, ByRef levelled As Scored)
    Dim block() As Variant, rowOf() As Long, busy() As Boolean
    Dim bandRows As Long, columnCount As Long, bandCount As Long
    Dim at As Long, p As Long, k As Long, r As Long, c As Long, topRow As Long
    ReDim rowOf(1 To products.ProductCount)
    bandRows = 1
    For p = 1 To products.ProductCount
        If products.ProductDemands(p) > 0 Then
            bandRows = bandRows + 1
            rowOf(p) = bandRows
        End If
    Next p
    ' A heading, the products, a total and a gap.
    bandRows = bandRows + 2
    columnCount = BoxColumn(today, levelled.SlotStarts(PrvCount(levelled.Slots))) + 1
    bandCount = (columnCount - 1) \ BAND_COLUMNS + 1
    If CDbl(bandCount) * bandRows > MOST_BOX_ROWS Then
        Complain "The box would have over " & MOST_BOX_ROWS & " rows. Give each of its columns " & _
            "more minutes.", PRV_NO_ROOM
    End If
    ReDim block(1 To bandCount * bandRows - 1, 1 To BAND_COLUMNS + 2)
    For k = 0 To bandCount - 1
        topRow = k * bandRows
        block(topRow + 1, 1) = HEADING_KEY
        block(topRow + 1, 2) = "Day " & DayNumber(today.ShiftStart + k * BAND_COLUMNS * today.Pitch)
        For p = 1 To products.ProductCount
            If rowOf(p) > 0 Then
                block(topRow + rowOf(p), 1) = ColourKey(p)
                block(topRow + rowOf(p), 2) = products.ProductNames(p)
            End If
        Next p
        block(topRow + bandRows - 1, 1) = TOTAL_KEY
        block(topRow + bandRows - 1, 2) = "Total"
    Next k
    For at = 1 To PrvCount(levelled.Slots)
        k = BoxColumn(today, levelled.SlotStarts(at))
        topRow = (k \ BAND_COLUMNS) * bandRows
        c = k Mod BAND_COLUMNS + 3
        r = topRow + rowOf(levelled.Slots(at))
        block(r, c) = block(r, c) + levelled.Quantities(at)
        r = topRow + bandRows - 1
        block(r, c) = block(r, c) + levelled.Quantities(at)
    Next at
    MarkBusyColumns today, columnCount, busy
    For k = 0 To columnCount - 1
        topRow = (k \ BAND_COLUMNS) * bandRows
        c = k Mod BAND_COLUMNS + 3
        block(topRow + 1, c) = ClockText(today.ShiftStart + k * today.Pitch)
        If Not busy(k) Then block(topRow + bandRows - 1, c) = "break"
    Next k
    QueueText "BoxSheet", "B2", Headline(today)
    QueueBlock "BoxSheet", "A" & FIRST_ROW, block, True
End Sub

' A column is busy unless it lies wholly within one break.
Private Sub MarkBusyColumns(ByRef today As DayPlan, ByVal columnCount As Long, ByRef busy() As Boolean)
    Dim b As Long, k As Long, firstIdle As Long
    ReDim busy(0 To columnCount - 1)
    For k = 0 To columnCount - 1
        busy(k) = True
    Next k
    For b = 0 To UBound(today.BreakStarts)
        firstIdle = -Int((today.ShiftStart - today.BreakStarts(b)) / today.Pitch)
        If firstIdle < 0 Then firstIdle = 0
        For k = firstIdle To Lesser(BoxColumn(today, today.BreakEnds(b)), columnCount) - 1
            busy(k) = False
        Next k
    Next b
End Sub

Private Function BoxColumn(ByRef today As DayPlan, ByVal moment As Double) As Long
    BoxColumn = Int((moment - today.ShiftStart + 0.000001) / today.Pitch)
End Function

Public Sub LayOutReport(ByRef products As PrvProducts, ByRef today As DayPlan, ByRef own As Scored, _
        ByRef levelled As Scored)
    Dim block() As Variant, note As String
    ReDim block(1 To 6, 1 To 4)
    PutComparison block, 1, "Score", own.Label, levelled.Label
    PutComparison block, 2, "Cost (" & today.ObjectiveName & ")", own.Cost, levelled.Cost
    PutComparison block, 3, "Largest deviation, in slots", own.Widest, levelled.Widest
    PutComparison block, 4, "Longest run, in slots", LongestRun(own.Slots), LongestRun(levelled.Slots)
    PutComparison block, 5, "Changeovers", Changeovers(own.Slots), Changeovers(levelled.Slots)
    PutComparison block, 6, "Keeps the rules", IIf(Len(own.BrokenRule) = 0, "Yes", "No"), _
        IIf(Len(levelled.BrokenRule) = 0, "Yes", "No")
    note = today.ComparisonNote
    If Len(note) = 0 And Len(own.BrokenRule) > 0 Then note = "In your sequence, " & own.BrokenRule
    QueueText "ReportSheet", "B2", Headline(today)
    QueueBlock "ReportSheet", "B4", block, False
    QueueBlock "ReportSheet", "J5", DayFacts(products, today, levelled), False
    QueueText "ReportSheet", "B10", note
    QueueText "ReportSheet", "G" & (DETAIL_ROW - 1), today.PartsNote
    QueueBlock "ReportSheet", "B" & DETAIL_ROW, Details("product", products.ProductNames, _
        own.Label, own.WidestByProduct, levelled.WidestByProduct), True
    QueueBlock "ReportSheet", "G" & DETAIL_ROW, Details("part", today.PartNames, _
        own.Label, own.WidestByPart, levelled.WidestByPart), True
    QueueBlock "ChartSheet", "A1", ChartPoints(today, own, levelled), False
End Sub

Private Sub PutComparison(ByRef block() As Variant, ByVal r As Long, ByVal rowTitle As Variant, _
        ByVal oldValue As Variant, ByVal newValue As Variant)
    block(r, 1) = rowTitle
    block(r, 2) = oldValue
    block(r, 3) = newValue
    If r = 1 Then
        block(r, 4) = "Change"
    ElseIf VarType(oldValue) <> vbString Then
        If oldValue > 0 Then block(r, 4) = newValue / oldValue - 1
    End If
End Sub

Private Function DayFacts(ByRef products As PrvProducts, ByRef today As DayPlan, _
        ByRef levelled As Scored) As Variant
    Dim block(1 To 5, 1 To 1) As Variant, p As Long, finish As Double
    For p = 1 To products.ProductCount
        block(1, 1) = block(1, 1) + CDbl(products.ProductDemands(p))
    Next p
    finish = levelled.SlotEnds(PrvCount(levelled.Slots))
    block(2, 1) = PrvCount(levelled.Slots)
    block(3, 1) = today.BuiltCount
    block(4, 1) = ClockText(finish + 59.999)
    If DayNumber(finish) > 1 Then block(4, 1) = block(4, 1) & ", day " & DayNumber(finish)
    block(5, 1) = today.LowerBound
    DayFacts = block
End Function

Private Function Details(ByVal kind As String, ByRef rowTitles As Variant, ByVal ownLabel As String, _
        ByRef oldValues As Variant, ByRef newValues As Variant) As Variant
    Dim block() As Variant, k As Long
    ReDim block(1 To PrvCount(newValues) + 1, 1 To 4)
    PutComparison block, 1, "Largest deviation by " & kind, ownLabel, "Levelled"
    For k = 1 To PrvCount(newValues)
        PutComparison block, k + 1, rowTitles(k), oldValues(k), newValues(k)
    Next k
    Details = block
End Function

' The chart always has the same number of points, so the macro never has to touch it.
Private Function ChartPoints(ByRef today As DayPlan, ByRef own As Scored, ByRef levelled As Scored) As Variant
    Dim block() As Variant, k As Long, stride As Double, moment As Double
    ReDim block(1 To CHART_STEPS + 2, 1 To 3)
    stride = (levelled.SlotEnds(PrvCount(levelled.Slots)) - today.ShiftStart) / CHART_STEPS
    block(1, 1) = "Time"
    For k = 0 To CHART_STEPS Step STEPS_A_LABEL
        moment = today.ShiftStart + k * stride
        block(k + 2, 1) = ClockText(moment)
        If stride * CHART_STEPS > SECONDS_A_DAY Then
            block(k + 2, 1) = "Day " & DayNumber(moment) & " " & block(k + 2, 1)
        End If
    Next k
    PutSeries block, 2, own, today.ShiftStart, stride
    PutSeries block, 3, levelled, today.ShiftStart, stride
    ChartPoints = block
End Function

' Each point is the worst deviation since the point before, so no peak is lost.
Private Sub PutSeries(ByRef block() As Variant, ByVal c As Long, ByRef one As Scored, _
        ByVal shiftStart As Double, ByVal stride As Double)
    Dim at As Long, k As Long, slotCount As Long, standing As Double, worst As Double
    slotCount = PrvCount(one.Slots)
    block(1, c) = one.Label
    at = 1
    For k = 0 To CHART_STEPS
        worst = -1
        Do While at <= slotCount
            If one.SlotEnds(at) > shiftStart + (k + 0.000001) * stride Then Exit Do
            standing = one.WidestBySlot(at)
            If standing > worst Then worst = standing
            at = at + 1
        Loop
        If worst < 0 Then worst = standing
        block(k + 2, c) = worst
    Next k
End Sub

Private Function LongestRun(ByRef slots As Variant) As Long
    Dim at As Long, runLength As Long, previous As Long
    For at = 1 To PrvCount(slots)
        If slots(at) = previous Then runLength = runLength + 1 Else runLength = 1
        If runLength > LongestRun Then LongestRun = runLength
        previous = slots(at)
    Next at
End Function

Private Function Changeovers(ByRef slots As Variant) As Long
    Dim at As Long
    For at = 2 To PrvCount(slots)
        If slots(at) <> slots(at - 1) Then Changeovers = Changeovers + 1
    Next at
End Function

Private Function Headline(ByRef today As DayPlan) As String
    Headline = today.Outcome & ". Objective: " & today.ObjectiveName & ". Levelled on " & _
        Format$(Now, "yyyy-mm-dd") & " at " & Format$(Now, "hh:mm") & "."
    If Len(today.Warning) > 0 Then Headline = "Warning: the weights are too far apart. " & Headline
End Function

Private Function ColourKey(ByVal productNumber As Long) As Long
    ColourKey = (productNumber - 1) Mod COLOURS + 1
End Function

Private Function DayNumber(ByVal moment As Double) As Long
    DayNumber = Int((moment + 0.000001) / SECONDS_A_DAY) + 1
End Function

Private Function ClockText(ByVal moment As Double) As String
    Dim minuteCount As Long
    minuteCount = Int((moment + 0.000001) / 60)
    ClockText = Format$((minuteCount \ 60) Mod 24, "00") & ":" & Format$(minuteCount Mod 60, "00")
End Function

Public Function Lesser(ByVal one As Long, ByVal other As Long) As Long
    If one < other Then Lesser = one Else Lesser = other
End Function

Attribute VB_Name = "PlannerLayout"
' Asks the library for each table, and gives it its place on the output sheets. Their looks are set in
' the workbook: conditional formats colour each row by the key in its first column.
Option Explicit
Option Private Module

' What a page of the box holds, at the scale that its sheet prints at.
Private Const BAND_COLUMNS As Long = 24
Private Const PAGE_ROWS As Long = 34
Private Const MOST_BOX_ROWS As Long = 100000
' Excel's limit.
Private Const MOST_PAGE_BREAKS As Long = 1026
Private Const TRADEOFF_POINTS As Long = 8
Private Const NOTE_KEY As Long = 2

' The rows of PRV_PLANNER_SETTINGS.
Private Const PITCH_ROW As Long = 1
Private Const OBJECTIVE_ROW As Long = 2
Private Const CALENDAR_ROW As Long = 3
Private Const ORDERS_ROW As Long = 4
Private Const CHART_ROW As Long = 5

Public Sub WriteResult(ByRef today As DayPlan)
    Dim box As Variant, hasDays As Boolean, hasOrders As Boolean, hasRules As Boolean
    FetchAccount today
    hasOrders = today.Settings(ORDERS_ROW, 1) > 0
    hasRules = PrvPlanLineRuleCount(today.Plan) > 0
    StartOutput
    LayOutSequence today
    box = BoxPages(today)
    QueueSheet today.Headline, "BoxSheet", "A5", box
    QueueSheet today.Headline, "PickListSheet", "A4", PrvPlanTabulatePickList(today.Plan, today.Slots, _
        today.Settings(PITCH_ROW, 1), PRV_PITCH_SECONDS, today.ProductNames)
    LayOutReport today
    hasDays = LayOutDays(today)
    If hasOrders Then
        QueueSheet today.Headline, "DeliveriesSheet", "B4", _
            PrvPlanTabulateMonth(today.Plan, today.Slots, PRV_MONTH_ORDERS, today.ProductNames)
    Else
        QueueNothing "DeliveriesSheet", "The plan has no orders."
    End If
    QueueSheet today.Headline, "BreachesSheet", "B4", PrvPlanTabulateLineRules(today.Plan, today.Slots)
    LayOutChangeovers today
    WriteOutput

    ' The result is whole without these, which a protected workbook or a lack of printers may refuse.
    On Error Resume Next
    OutputSheet("DaysSheet").Visible = hasDays
    OutputSheet("DeliveriesSheet").Visible = hasOrders
    OutputSheet("BreachesSheet").Visible = hasRules
    OutputSheet("ChangeoversSheet").Visible = Not IsEmpty(today.Settings(CHART_ROW, 1))
    OutputSheet("SequenceSheet").Range("K:L").EntireColumn.Hidden = Not hasOrders
    OutputSheet("SequenceSheet").Range("M:M").EntireColumn.Hidden = Not hasRules
    BreakPages OutputSheet("BoxSheet"), box
End Sub

Private Sub FetchAccount(ByRef today As DayPlan)
    Dim r As Long, hasNotes As Boolean
    today.Settings = PrvPlanTabulatePlanner(today.Plan, today.Slots, PRV_PLANNER_SETTINGS)
    today.Products = PrvPlanTabulatePlanner(today.Plan, today.Slots, PRV_PLANNER_PRODUCTS)
    today.OwnSlots = PrvPlanTabulatePlanner(today.Plan, today.Slots, PRV_PLANNER_OWN)
    today.Account = PrvPlanTabulatePlanner(today.Plan, today.Slots, PRV_PLANNER_ACCOUNT)
    today.ProductNames = ColumnOf(today.Products, 1)
    For r = 1 To UBound(today.Account, 1)
        If today.Account(r, 1) = NOTE_KEY Then hasNotes = True
    Next r
    today.Headline = today.Outcome & ". Objective: " & today.Settings(OBJECTIVE_ROW, 1) & ". " & _
        Format$(Now, "yyyy-mm-dd") & " " & Format$(Now, "hh:mm") & "."
    If hasNotes Then today.Headline = today.Headline & " See the report's notes."
End Sub

Private Function ColumnOf(ByRef block As Variant, ByVal c As Long) As Variant
    Dim entries() As Variant, r As Long
    ReDim entries(1 To UBound(block, 1))
    For r = 1 To UBound(entries)
        entries(r) = block(r, c)
    Next r
    ColumnOf = entries
End Function

Private Sub QueueSheet(ByVal headline As String, ByVal sheetName As String, ByVal corner As String, _
        ByRef block As Variant)
    QueueValue OutputSheet(sheetName).Range("B2"), headline
    QueueBlock OutputSheet(sheetName).Range(corner), block, True
End Sub

Private Sub QueueNothing(ByVal sheetName As String, ByVal reason As String)
    QueueValue OutputSheet(sheetName).Range("B2"), reason
    QueueClearing OutputSheet(sheetName).Range("B" & FIRST_ROW)
End Sub

Private Sub LayOutSequence(ByRef today As DayPlan)
    Dim codes As Variant, dayCode As Long
    dayCode = IIf(today.Settings(CALENDAR_ROW, 1) = 1, PRV_COLUMN_DATE, PRV_COLUMN_DAY)
    codes = Array(PRV_COLUMN_KEY, PRV_COLUMN_SLOT, dayCode, PRV_COLUMN_START, PRV_COLUMN_END, _
        PRV_COLUMN_PRODUCT, PRV_COLUMN_QUANTITY, PRV_COLUMN_MADE, PRV_COLUMN_LARGEST_DEVIATION, _
        PRV_COLUMN_NOTE, PRV_COLUMN_ORDER, PRV_COLUMN_DUE, PRV_COLUMN_BREACHES)
    QueueSheet today.Headline, "SequenceSheet", "A" & FIRST_ROW, _
        PrvPlanTabulateSequence(today.Plan, today.Slots, codes, today.ProductNames)
End Sub

Private Function BoxPages(ByRef today As DayPlan) As Variant
    On Error GoTo Failed
    BoxPages = PrvPlanTabulateBoxPages(today.Plan, today.Slots, today.Settings(PITCH_ROW, 1), _
        PRV_PITCH_SECONDS, BAND_COLUMNS, PAGE_ROWS, today.ProductNames, MOST_BOX_ROWS)
    Exit Function
Failed:
    If Err.Number <> PRV_ERROR_BASE + PRV_TOO_LARGE Then Err.Raise Err.Number, "prv", Err.Description
    Complain "The box would have over " & MOST_BOX_ROWS & " rows. Give each of its columns more " & _
        "minutes.", PRV_NO_ROOM
End Function

Public Sub BreakPages(ByVal oneSheet As Worksheet, ByRef box As Variant)
    Dim r As Long, added As Long
    ClearPageBreaks oneSheet
    For r = 1 To PrvCount(box)
        If box(r, 1) = PRV_KEY_PAGE And added < MOST_PAGE_BREAKS Then
            oneSheet.HPageBreaks.Add oneSheet.Cells(FIRST_ROW + r - 1, 1)
            added = added + 1
        End If
    Next r
End Sub

' The reset may put the scale back to 100%. Without a printer, Excel may refuse to give or set it.
Private Sub ClearPageBreaks(ByVal oneSheet As Worksheet)
    Dim printScale As Variant
    On Error Resume Next
    printScale = oneSheet.PageSetup.Zoom
    oneSheet.ResetAllPageBreaks
    If Not IsEmpty(printScale) Then oneSheet.PageSetup.Zoom = printScale
End Sub

Private Sub LayOutReport(ByRef today As DayPlan)
    Dim report As Worksheet, spread() As Variant, r As Long, c As Long
    ' The text runs on over the empty cells between it and where it came from.
    ReDim spread(1 To UBound(today.Account, 1), 1 To 10)
    For r = 1 To UBound(spread, 1)
        For c = 1 To 4
            spread(r, IIf(c = 4, 10, c)) = today.Account(r, c)
        Next c
    Next r
    QueueSheet today.Headline, "ReportSheet", "A26", spread
    Set report = OutputSheet("ReportSheet")
    QueueBlock report.Range("B4"), Reported(today, PRV_REPORT_SCORES), False
    QueueBlock report.Range("J5"), Reported(today, PRV_REPORT_FACTS), False
    QueueBlock OutputSheet("ChartSheet").Range("A1"), Reported(today, PRV_REPORT_CHART), False
    QueueSheet today.Headline, "DeviationsSheet", "B4", Reported(today, PRV_REPORT_PRODUCTS)
    QueueBlock OutputSheet("DeviationsSheet").Range("G4"), _
        PrvPlanTabulatePlanner(today.Plan, today.Slots, PRV_PLANNER_PARTS), True
End Sub

Private Function Reported(ByRef today As DayPlan, ByVal section As Long) As Variant
    Reported = PrvPlanTabulateReport(today.Plan, today.Slots, section, today.OwnSlots, today.ProductNames)
End Function

' True if there is more to it than the products, one day and the totals.
Private Function LayOutDays(ByRef today As DayPlan) As Boolean
    Dim byDay As Variant
    QueueClearing OutputSheet("DaysSheet").Range("B4")
    If today.Settings(CALENDAR_ROW, 1) = 1 Then
        byDay = PrvPlanTabulateMonth(today.Plan, today.Slots, PRV_MONTH_DAYS, today.ProductNames)
        QueueSheet today.Headline, "DaysSheet", "B4", byDay
        LayOutDays = UBound(byDay, 2) > 3
    Else
        QueueValue OutputSheet("DaysSheet").Range("B2"), "The plan has no shifts."
    End If
End Function

' The chart is an extra, so neither its failure nor a stop costs the plan its result.
Private Sub LayOutChangeovers(ByRef today As DayPlan)
    Dim points As Variant, reason As String
    reason = "The chart was not asked for."
    If Left$(today.Outcome, 7) = "Stopped" Then
        reason = "The chart was not drawn, as the solve was stopped."
    ElseIf Not IsEmpty(today.Settings(CHART_ROW, 1)) Then
        On Error Resume Next
        points = PrvPlanTabulateTradeoffWatched(today.Plan, TRADEOFF_POINTS, ColumnOf(today.Products, 2))
        reason = "The chart was not drawn: " & Err.Description
        On Error GoTo 0
    End If
    If IsArray(points) Then
        QueueSheet "Changes of " & today.Settings(CHART_ROW, 1) & ". To get a point, give the line rule " & _
            """changeovers, up to"" that number.", "ChangeoversSheet", "B4", points
    Else
        QueueNothing "ChangeoversSheet", reason
    End If
End Sub

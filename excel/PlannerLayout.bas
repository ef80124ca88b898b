Attribute VB_Name = "PlannerLayout"
' Asks the library for each table, and queues it for its place on the output sheets. Their looks are
' set in the workbook: conditional formats colour each row by the key in its first column.
Option Explicit
Option Private Module

Public Const FIRST_ROW As Long = 5
Public Const SLOT_COLUMN As Long = 2
Public Const PRODUCT_COLUMN As Long = 6

' The box wraps into bands of this many columns, so that it always prints one page wide.
Private Const BAND_COLUMNS As Long = 24
Private Const MOST_BOX_ROWS As Long = 100000
Private Const DETAIL_ROW As Long = 30

Public Sub LayOutSequence(ByRef today As DayPlan)
    Dim codes As Variant
    codes = Array(PRV_COLUMN_KEY, PRV_COLUMN_SLOT, PRV_COLUMN_DAY, PRV_COLUMN_START, PRV_COLUMN_END, _
        PRV_COLUMN_PRODUCT, PRV_COLUMN_QUANTITY, PRV_COLUMN_MADE, PRV_COLUMN_LARGEST_DEVIATION, _
        PRV_COLUMN_NOTE)
    QueueText "SequenceSheet", "B2", Headline(today)
    QueueBlock "SequenceSheet", "A" & FIRST_ROW, _
        PrvPlanTabulateSequence(today.Plan, today.Slots, codes, today.ProductNames), True
End Sub

Public Sub LayOutBox(ByRef today As DayPlan)
    On Error GoTo Failed
    QueueText "BoxSheet", "B2", Headline(today)
    QueueBlock "BoxSheet", "A" & FIRST_ROW, PrvPlanTabulateBox(today.Plan, today.Slots, today.Pitch, _
        PRV_PITCH_SECONDS, BAND_COLUMNS, today.ProductNames, MOST_BOX_ROWS), True
    Exit Sub
Failed:
    If Err.Number <> PRV_ERROR_BASE + PRV_TOO_LARGE Then Err.Raise Err.Number, "prv", Err.Description
    Complain "The box would have over " & MOST_BOX_ROWS & " rows. Give each of its columns more " & _
        "minutes.", PRV_NO_ROOM
End Sub

Public Sub LayOutReport(ByRef today As DayPlan)
    QueueText "ReportSheet", "B2", Headline(today)
    QueueBlock "ReportSheet", "B4", Reported(today, PRV_REPORT_SCORES), False
    QueueBlock "ReportSheet", "J5", Reported(today, PRV_REPORT_FACTS), False
    QueueText "ReportSheet", "B10", NoteOnOwn(today)
    QueueText "ReportSheet", "B" & (DETAIL_ROW - 1), Replace(today.Notes, vbLf, ". ")
    QueueBlock "ReportSheet", "B" & DETAIL_ROW, Reported(today, PRV_REPORT_PRODUCTS), True
    QueueBlock "ChartSheet", "A1", Reported(today, PRV_REPORT_CHART), False
End Sub

Public Sub LayOutParts(ByRef today As DayPlan, ByVal note As String)
    QueueBlock "ReportSheet", "G" & DETAIL_ROW, Reported(today, PRV_REPORT_PARTS), True
    QueueText "ReportSheet", "G" & (DETAIL_ROW - 1), note
End Sub

Private Function Reported(ByRef today As DayPlan, ByVal section As Long) As Variant
    Reported = PrvPlanTabulateReport(today.Plan, today.Slots, section, today.OwnSlots, today.ProductNames)
End Function

Private Function NoteOnOwn(ByRef today As DayPlan) As String
    If Len(today.ComparisonNote) > 0 Then
        NoteOnOwn = today.ComparisonNote
    ElseIf PrvCount(today.OwnSlots) = 0 Then
        NoteOnOwn = "Compared with one batch of each product, as you gave no sequence."
    Else
        NoteOnOwn = PrvPlanCheckRules(today.Plan, today.OwnSlots)
        If Len(NoteOnOwn) > 0 Then NoteOnOwn = "In your sequence, " & NoteOnOwn
    End If
End Function

Private Function Headline(ByRef today As DayPlan) As String
    Headline = today.Outcome & ". Objective: " & today.ObjectiveName & ". Levelled on " & _
        Format$(Now, "yyyy-mm-dd") & " at " & Format$(Now, "hh:mm") & "."
    If Len(today.Warning) > 0 Then Headline = "Warning: the weights are too far apart. " & Headline
End Function

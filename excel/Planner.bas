Attribute VB_Name = "Planner"
' The Level button. Everything is worked out before anything is written, so a run that fails leaves
' the last result as it was.
Option Explicit

Public Type DayPlan
    ' What the Plan and Parts sheets say.
    Plan As Long
    ' As the cells hold them, so that a name that is a number stays one.
    ProductNames As Variant
    ObjectiveName As String
    ' The seconds in a column of the box.
    Pitch As Double
    ' The planner's own sequence. It is empty if batches are to stand in for it.
    OwnSlots As Variant
    ' What the reading guessed or left out.
    Notes As String
    ' What the run gives.
    Slots As Variant
    Outcome As String
    Warning As String
    ' Why the planner's own sequence could not be used, if it could not.
    ComparisonNote As String
End Type

Private Const USER_INTERRUPT As Long = 18

Public Sub LevelPlan()
    Dim today As DayPlan, wording As String, outcomeText As String
    On Error GoTo Failed
    Application.EnableCancelKey = xlErrorHandler
    Application.StatusBar = "Levelling..."
    ReadPlan today
    today.Slots = PrvPlanSolveBest(today.Plan, outcomeText)
    If PrvPlanIsOptimal(today.Plan) Then outcomeText = outcomeText & ", to a billionth of the cost"
    today.Outcome = outcomeText
    today.Warning = PrvPlanGetWarning(today.Plan)
    ReadOwnSequence today
    StartOutput
    LayOutSequence today
    LayOutBox today
    LayOutReport today
    ReportParts today
    WriteOutput
    GoTo Finish
Failed:
    wording = Err.Description & vbLf & vbLf & "Error " & Err.Number & "."
    If Err.Number = USER_INTERRUPT Then wording = "Stopped."
    Resume Finish
Finish:
    On Error Resume Next
    PrvPlanFree today.Plan
    Application.StatusBar = False
    Application.EnableCancelKey = xlInterrupt
    If Len(wording) = 0 Then
        OutputSheet("ReportSheet").Activate
        If Len(today.Warning) > 0 Then MsgBox "Warning: " & today.Warning & ".", vbExclamation, "prv"
    Else
        MsgBox wording & " The last result is unchanged.", vbExclamation, "The plan was not levelled"
    End If
End Sub

' Parts are reported under any objective. Adding them changes the plan's cost, so they come last.
' Unless they are being levelled, a Parts sheet that is out of date only earns a note.
Private Sub ReportParts(ByRef today As DayPlan)
    Dim note As String
    If PrvPlanPartCount(today.Plan) = 0 Then
        On Error GoTo NotScored
        PrvPlanSetGoal today.Plan, PRV_GOAL_SUM
        ReadParts today.Plan
    End If
    LayOutParts today, ""
    Exit Sub
NotScored:
    note = "Parts were not scored: " & ProblemText(Err.Number, Err.Description)
    Resume WithoutParts
WithoutParts:
    On Error GoTo 0
    PrvPlanClearParts today.Plan
    LayOutParts today, note
End Sub

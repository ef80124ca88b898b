Attribute VB_Name = "Planner"
' The Level button. Everything is worked out before anything is written, so a run that fails leaves
' the last result as it was.
Option Explicit

' A sequence and its scores.
Public Type Scored
    Label As String
    Slots As Variant
    Cost As Double
    Widest As Double
    WidestByProduct As Variant
    WidestByPart As Variant
    WidestBySlot As Variant
    BrokenRule As String
    Quantities As Variant
    ' In seconds from the midnight before the shift.
    SlotStarts As Variant
    SlotEnds As Variant
End Type

' What the Plan and Parts sheets say. Times are in seconds.
Public Type DayPlan
    Plan As Long
    ObjectiveName As String
    LevelsParts As Boolean
    PartNames As Variant
    BuiltCount As Long
    FixedSlots As Collection
    Takt As Double
    ShiftStart As Double
    Pitch As Double
    BreakStarts As Variant
    BreakEnds As Variant
    ' What the run has to say.
    Outcome As String
    Warning As String
    LowerBound As Double
    ComparisonNote As String
    PartsNote As String
End Type

Public Const SECONDS_A_DAY As Double = 86400
Private Const USER_INTERRUPT As Long = 18

Public Sub LevelPlan()
    Dim products As PrvProducts, today As DayPlan, own As Scored, levelled As Scored
    Dim wording As String, outcomeText As String
    On Error GoTo Failed
    Application.EnableCancelKey = xlErrorHandler
    Application.StatusBar = "Levelling..."
    ReadPlan products, today
    levelled.Label = "Levelled"
    levelled.Slots = PrvPlanSolveBest(today.Plan, outcomeText)
    If PrvPlanIsOptimal(today.Plan) Then outcomeText = outcomeText & ", to a billionth of the cost"
    today.Outcome = outcomeText
    today.Warning = PrvPlanGetWarning(today.Plan)
    today.LowerBound = PrvPlanLowerBound(today.Plan)
    ReadOwnSequence products, today, own
    ScoreSequence today, levelled
    ScoreSequence today, own
    ScoreParts products, today, own, levelled
    StartOutput
    LayOutSequence products, today, levelled
    LayOutBox products, today, levelled
    LayOutReport products, today, own, levelled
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

Private Sub ScoreSequence(ByRef today As DayPlan, ByRef one As Scored)
    Dim largest As Double, costs As Variant, byProduct As Variant
    Dim opening As Variant, closing As Variant
    one.Cost = PrvPlanScore(today.Plan, one.Slots, largest)
    one.Widest = largest
    PrvPlanScoreProducts today.Plan, one.Slots, costs, byProduct
    one.WidestByProduct = byProduct
    one.WidestBySlot = PrvPlanGetDeviations(today.Plan, one.Slots)
    one.BrokenRule = PrvPlanCheckRules(today.Plan, one.Slots)
    one.Quantities = PrvPlanGetQuantities(today.Plan, one.Slots)
    PrvSlotTimes one.Quantities, today.Takt, today.ShiftStart, opening, closing, _
        today.BreakStarts, today.BreakEnds
    one.SlotStarts = opening
    one.SlotEnds = closing
End Sub

' Parts are reported under any objective. Unless they are being levelled, a Parts sheet that is out
' of date only earns a note.
Private Sub ScoreParts(ByRef products As PrvProducts, ByRef today As DayPlan, ByRef own As Scored, _
        ByRef levelled As Scored)
    Dim costs As Variant, byPart As Variant
    If Not today.LevelsParts Then
        On Error GoTo NotScored
        PrvPlanSetGoal today.Plan, PRV_GOAL_SUM
        ReadParts products, today
    End If
    PrvPlanScoreParts today.Plan, own.Slots, costs, byPart
    own.WidestByPart = byPart
    PrvPlanScoreParts today.Plan, levelled.Slots, costs, byPart
    levelled.WidestByPart = byPart
    Exit Sub
NotScored:
    today.PartsNote = "Parts were not scored: " & ProblemText(Err.Number, Err.Description)
End Sub

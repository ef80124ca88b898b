Attribute VB_Name = "Planner"
' The Level button. Everything is worked out before anything is written, so a run that fails leaves
' the last result as it was.
Option Explicit

Public Type DayPlan
    Plan As Long
    Slots As Variant
    Outcome As String
    Warning As String
    ' The library's PRV_PLANNER_ tables.
    Settings As Variant
    Products As Variant
    OwnSlots As Variant
    Account As Variant
    ' As the cells hold them, so that a name that is a number stays one.
    ProductNames As Variant
    ' What heads each sheet.
    Headline As String
End Type

Private Const USER_INTERRUPT As Long = 18

Public Sub LevelPlan()
    Dim today As DayPlan, wording As String, outcomeText As String
    On Error GoTo Failed
    Application.EnableCancelKey = xlErrorHandler
    Application.StatusBar = "Reading the plan..."
    CheckButton
    today.Plan = PrvReadPlanner(InputAreas(), Date)
    CheckSheetRoom PrvPlanSlotCount(today.Plan)
    today.Slots = PrvPlanSolveWatched(today.Plan, outcomeText)
    If PrvPlanIsOptimal(today.Plan) Then outcomeText = outcomeText & ", to a billionth of the cost"
    today.Outcome = outcomeText
    today.Warning = PrvPlanGetWarning(today.Plan)
    Application.StatusBar = "Laying out the result..."
    WriteResult today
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
        If Len(today.Warning) > 0 Then PrvShowMessage "Warning: " & today.Warning & "."
    Else
        PrvShowMessage wording & " The last result is unchanged.", vbExclamation, "The plan was not levelled"
    End If
End Sub

' A copy that is kept as a record still has its button, which would level another sheet's plan.
Private Sub CheckButton()
    If TypeName(Application.Caller) <> "String" Then Exit Sub
    If Len(TopicOf(ThisWorkbook.ActiveSheet)) = 0 Then
        Complain "Level does not read the sheet " & ThisWorkbook.ActiveSheet.Name & ", as its cell A1 " & _
            "has no mark such as prv:Plan. For another line, save a copy of the whole workbook."
    End If
End Sub

Private Sub CheckSheetRoom(ByVal slotCount As Long)
    Dim room As Long
    room = OutputSheet("SequenceSheet").Rows.Count - FIRST_ROW + 1
    If slotCount > room Then
        Complain "The plan has " & slotCount & " slots, but the Sequence sheet has room for " & _
            room & ". Use larger packs or a shorter period.", PRV_NO_ROOM
    End If
End Sub

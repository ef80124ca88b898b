Attribute VB_Name = "PlannerClock"
' Reads the takt, the shift start and the breaks.
Option Explicit
Option Private Module

Public Sub ReadClock(ByRef today As DayPlan)
    Dim takt As Double, shiftStart As Double, pauses() As Double, resumes() As Double
    takt = PrvReadNumber(InputCells("Takt"), "takt time in seconds", , 0.05)
    shiftStart = TimeOfDay(InputCells("ShiftStart"))
    today.Pitch = 60# * PrvReadNumber(InputCells("Pitch"), "minutes per box column", 20, 1, True)
    FetchBreaks InputCells("BreakStarts"), InputCells("BreakEnds"), pauses, resumes
    PrvPlanSetClock today.Plan, takt, shiftStart, pauses, resumes
End Sub

' The heading and each blank row give a break of no length, so the arrays are never empty.
Private Sub FetchBreaks(ByVal fromCells As Range, ByVal toCells As Range, ByRef pauses() As Double, _
        ByRef resumes() As Double)
    Dim r As Long
    ReDim pauses(1 To fromCells.Rows.Count)
    ReDim resumes(1 To fromCells.Rows.Count)
    For r = 2 To fromCells.Rows.Count
        If HasEntry(fromCells.Cells(r, 1)) Or HasEntry(toCells.Cells(r, 1)) Then
            pauses(r) = TimeOfDay(fromCells.Cells(r, 1))
            resumes(r) = TimeOfDay(toCells.Cells(r, 1))
        End If
    Next r
End Sub

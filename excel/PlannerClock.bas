Attribute VB_Name = "PlannerClock"
' Reads the takt, the shift start and the breaks.
Option Explicit
Option Private Module

Private Const MOST_DAYS As Long = 1000

Public Sub ReadClock(ByRef products As PrvProducts, ByRef today As DayPlan)
    Dim work As Double, p As Long
    today.Takt = PrvReadNumber(InputCells("Takt"), "takt time in seconds", , 0.05)
    today.ShiftStart = TimeOfDay(InputCells("ShiftStart"))
    today.Pitch = 60# * PrvReadNumber(InputCells("Pitch"), "minutes per box column", 20, 1, True)
    For p = 1 To products.ProductCount
        work = work + today.Takt * products.ProductDemands(p)
    Next p
    ReadBreaks today, work
End Sub

' Breaks come round every day, so a night shift and a plan of several days need nothing special.
Private Sub ReadBreaks(ByRef today As DayPlan, ByVal work As Double)
    Dim fromCells As Range, toCells As Range, r As Long, breakCount As Long, d As Long, k As Long
    Dim pauses() As Double, resumes() As Double, allPauses() As Double, allResumes() As Double
    Dim dayCount As Long, opening As Variant, closing As Variant
    Set fromCells = InputCells("BreakStarts")
    Set toCells = InputCells("BreakEnds")
    ' Break 0 has no length. It keeps the arrays from being empty.
    ReDim pauses(0 To fromCells.Rows.Count)
    ReDim resumes(0 To fromCells.Rows.Count)
    For r = 2 To fromCells.Rows.Count
        If HasEntry(fromCells.Cells(r, 1)) Or HasEntry(toCells.Cells(r, 1)) Then
            breakCount = breakCount + 1
            pauses(breakCount) = TimeOfDay(fromCells.Cells(r, 1))
            resumes(breakCount) = TimeOfDay(toCells.Cells(r, 1))
            If resumes(breakCount) < pauses(breakCount) Then
                resumes(breakCount) = resumes(breakCount) + SECONDS_A_DAY
            End If
        End If
    Next r
    Do
        If dayCount = MOST_DAYS Then
            Complain "The plan would take over " & MOST_DAYS & " days. Check the takt time and breaks."
        End If
        dayCount = Lesser(4 * dayCount + 2, MOST_DAYS)
        ReDim allPauses(0 To (dayCount + 1) * (breakCount + 1) - 1)
        ReDim allResumes(0 To UBound(allPauses))
        For k = 0 To UBound(allPauses)
            d = k \ (breakCount + 1) - 1
            allPauses(k) = pauses(k Mod (breakCount + 1)) + d * SECONDS_A_DAY
            allResumes(k) = resumes(k Mod (breakCount + 1)) + d * SECONDS_A_DAY
        Next k
        PrvSlotTimes Array(1), work, today.ShiftStart, opening, closing, allPauses, allResumes
    Loop While closing(1) > dayCount * SECONDS_A_DAY
    today.BreakStarts = allPauses
    today.BreakEnds = allResumes
End Sub

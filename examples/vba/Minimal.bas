Attribute VB_Name = "Minimal"
' The least that it takes to call prv from Excel. Copy prv32.dll and prv64.dll to C:\prv, import
' this file, select two columns of names and demands, and run LevelSelection.
' Prv.bas does much more: it finds the DLL, explains errors and has a time limit.
Option Explicit

#If Win64 Then
Private Declare PtrSafe Function prv_solve Lib "C:\prv\prv64.dll" (ByVal productCount As Long, _
    ByRef demands As Long, ByVal weights As LongPtr, ByVal objective As Long, _
    ByRef sequence As Long, ByVal capacity As Long, ByRef cost As Double) As Long
#Else
Private Declare PtrSafe Function prv_solve Lib "C:\prv\prv32.dll" (ByVal productCount As Long, _
    ByRef demands As Long, ByVal weights As LongPtr, ByVal objective As Long, _
    ByRef sequence As Long, ByVal capacity As Long, ByRef cost As Double) As Long
#End If

' Writes the order of production to a new sheet.
Public Sub LevelSelection()
    Const NO_WEIGHTS As Long = 0, PRV_SUM_SQUARED As Long = 0
    Dim plan As Range, demand As Variant, demands() As Long, sequence() As Long, result() As Variant
    Dim productCount As Long, slotCount As Long, i As Long, statusCode As Long, cost As Double

    Set plan = Selection
    productCount = plan.Rows.Count
    ReDim demands(0 To productCount - 1)
    For i = 0 To productCount - 1
        demand = plan.Cells(i + 1, 2).Value2
        If VarType(demand) <> vbDouble Then demand = -1
        ' A Long would round 2.5 without a word.
        If demand < 0 Or demand <> Int(demand) Then
            MsgBox plan.Cells(i + 1, 2).Address & " must be a whole number, 0 or more."
            Exit Sub
        End If
        demands(i) = demand
        slotCount = slotCount + demands(i)
    Next i
    If slotCount = 0 Then Exit Sub

    ' An array is passed as its first entry. Products and slots count from 0.
    ReDim sequence(0 To slotCount - 1)
    statusCode = prv_solve(productCount, demands(0), NO_WEIGHTS, PRV_SUM_SQUARED, sequence(0), _
        slotCount, cost)
    If statusCode <> 0 Then
        MsgBox "prv_solve gave status " & statusCode & "; prv.h lists them."
        Exit Sub
    End If

    ' The apostrophe keeps a name such as 0123 as text.
    ReDim result(1 To slotCount, 1 To 1)
    For i = 0 To slotCount - 1
        result(i + 1, 1) = "'" & plan.Cells(sequence(i) + 1, 1).Value2
    Next i
    plan.Worksheet.Parent.Worksheets.Add().Range("A1").Resize(slotCount, 1).Value2 = result
End Sub

Attribute VB_Name = "PlannerChores"
' The buttons that clear inputs. A macro cannot be undone, so each asks first.
Option Explicit

Public Sub NewDay()
    Dim label As Variant, topic As Variant, found As Range
    On Error GoTo Failed
    If Not IsAgreed("Clear the slots built, the time to resume, and the lists on Built and Previous? " & _
        "Demands, orders, rules and the last result stay.", "New day") Then Exit Sub
    StartOutput
    For Each label In Array("Slots built as planned", "Built as of", "Resume at")
        Set found = SettingCell(label)
        If Not found Is Nothing Then QueueValue found, Empty
    Next label
    For Each topic In Array("Built", "Previous")
        Set found = CellWith(InputSheet(topic), "Product")
        If found Is Nothing Then Complain "The " & topic & " sheet has no column titled Product."
        QueueClearing found.Worksheet.Cells(found.Row + 1, 1)
    Next topic
    WriteOutput
    Exit Sub
Failed:
    PrvShowMessage Err.Description & " Nothing was cleared.", vbExclamation, "New day"
End Sub

Public Sub ClearSample()
    Dim sampleNames As Variant, topic As Variant
    On Error GoTo Failed
    sampleNames = OutputSheet("ChartSheet").Range("E1:E12").Value2
    If Not IsAgreed("Clear every row of the sample's seven products, from " & sampleNames(1, 1) & " to " & _
        sampleNames(7, 1) & "? Other products, the shift and its breaks stay.", "Clear sample") Then Exit Sub
    StartOutput
    For Each topic In Array("Plan", "Products", "Your sequence", "Parts")
        QueueSampleRows InputSheet(topic), sampleNames
    Next topic
    WriteOutput
    Exit Sub
Failed:
    PrvShowMessage Err.Description & " Nothing was cleared.", vbExclamation, "Clear sample"
End Sub

' A sample part loses its title too, unless another product takes it.
Private Sub QueueSampleRows(ByVal oneSheet As Worksheet, ByRef sampleNames As Variant)
    Dim entries As Variant, isUsed() As Boolean, blanks() As Variant, r As Long, c As Long
    entries = Filled(oneSheet).Value2
    If Not IsArray(entries) Then Exit Sub
    If UBound(entries, 1) < FIRST_ROW Or UBound(entries, 2) < 2 Then Exit Sub
    ReDim isUsed(1 To UBound(entries, 2))
    ReDim blanks(1 To 1, 1 To UBound(entries, 2))
    For r = FIRST_ROW To UBound(entries, 1)
        If IsAmong(entries(r, 2), sampleNames) Then
            QueueBlock oneSheet.Cells(r, 1), blanks, False
        Else
            For c = 1 To UBound(isUsed)
                If Not IsEmpty(entries(r, c)) Then isUsed(c) = True
            Next c
        End If
    Next r
    For c = 3 To UBound(isUsed)
        If IsAmong(entries(FIRST_ROW - 1, c), sampleNames) And Not isUsed(c) Then
            QueueValue oneSheet.Cells(FIRST_ROW - 1, c), Empty
        End If
    Next c
End Sub

Private Function IsAmong(ByRef entry As Variant, ByRef sampleNames As Variant) As Boolean
    Dim one As Variant
    If VarType(entry) <> vbString Then Exit Function
    For Each one In sampleNames
        If one = entry Then IsAmong = True
    Next one
End Function

Public Function IsAgreed(ByVal question As String, ByVal heading As String) As Boolean
    IsAgreed = (MsgBox(question & " This cannot be undone.", vbOKCancel + vbQuestion, heading) = vbOK)
End Function

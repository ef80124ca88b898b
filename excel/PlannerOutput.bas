Attribute VB_Name = "PlannerOutput"
' The only code that writes to the workbook: all the queued blocks, or none of them.
Option Explicit
Option Private Module

' For each block: the cells that it and the last result cover, and its values.
Private queuedAreas As Collection
Private queuedBlocks As Collection

' Sheets are found by code name, so they can be renamed, and a copy is never mistaken for one.
Public Function OutputSheet(ByVal wantedName As String) As Worksheet
    Dim candidate As Worksheet
    For Each candidate In ThisWorkbook.Worksheets
        If candidate.CodeName = wantedName Then
            Set OutputSheet = candidate
            Exit Function
        End If
    Next candidate
    Complain "The " & Replace(wantedName, "Sheet", "") & " sheet has been deleted. Copy your data " & _
        "into a fresh workbook."
End Function

Public Function LastUsedRow(ByVal oneSheet As Worksheet) As Long
    LastUsedRow = oneSheet.UsedRange.Row + oneSheet.UsedRange.Rows.Count - 1
End Function

Public Sub StartOutput()
    Set queuedAreas = New Collection
    Set queuedBlocks = New Collection
End Sub

Public Sub QueueText(ByVal sheetName As String, ByVal corner As String, ByVal wording As String)
    Dim block(1 To 1, 1 To 1) As Variant
    block(1, 1) = wording
    QueueBlock sheetName, corner, block, False
End Sub

' clearsBelow is for a block whose length varies from run to run.
Public Sub QueueBlock(ByVal sheetName As String, ByVal corner As String, ByRef block As Variant, _
        ByVal clearsBelow As Boolean)
    Dim oneSheet As Worksheet, cornerCell As Range, depth As Long
    Set oneSheet = OutputSheet(sheetName)
    If oneSheet.ProtectContents Then Complain "The sheet " & oneSheet.Name & " is protected."
    Set cornerCell = oneSheet.Range(corner)
    If clearsBelow Then depth = LastUsedRow(oneSheet) - cornerCell.Row + 1
    If depth < UBound(block, 1) Then depth = UBound(block, 1)
    queuedAreas.Add cornerCell.Resize(depth, UBound(block, 2))
    queuedBlocks.Add block
End Sub

Public Sub WriteOutput()
    Dim lastResult As Collection, area As Range, block As Variant
    Dim errorNumber As Long, wording As String
    Set lastResult = New Collection
    Application.EnableCancelKey = xlDisabled
    On Error GoTo Failed
    For Each block In queuedBlocks
        Set area = queuedAreas.Item(lastResult.Count + 1)
        lastResult.Add area.Value2
        PutBlock area, block
    Next block
    StartOutput
    Exit Sub
Failed:
    errorNumber = Err.Number
    wording = Err.Description
    PutBack lastResult
    Err.Raise errorNumber, "prv", wording
End Sub

Private Sub PutBack(ByVal lastResult As Collection)
    Dim k As Long
    ' The block that could not be written may not take its old values either. The others must.
    On Error Resume Next
    For k = 1 To lastResult.Count
        PutBlock queuedAreas.Item(k), lastResult.Item(k)
    Next k
    StartOutput
End Sub

Private Sub PutBlock(ByVal area As Range, ByRef block As Variant)
    Dim r As Long, c As Long
    ' Excel scrambles an array that is written over rows hidden by a filter.
    If area.Worksheet.FilterMode Then area.Worksheet.ShowAllData
    If Not IsArray(block) Then
        area.Value2 = AsTyped(block)
        Exit Sub
    End If
    For c = 1 To UBound(block, 2)
        For r = 1 To UBound(block, 1)
            If VarType(block(r, c)) = vbString Then block(r, c) = AsTyped(block(r, c))
        Next r
    Next c
    area.Resize(UBound(block, 1), UBound(block, 2)).Value2 = block
    If area.Rows.Count > UBound(block, 1) Then
        r = UBound(block, 1)
        area.Cells(r + 1, 1).Resize(area.Rows.Count - r, UBound(block, 2)).ClearContents
    End If
End Sub

' Excel reads what a macro writes as if it were typed. An apostrophe keeps 0123 and =A1 as text.
Private Function AsTyped(ByVal entry As Variant) As Variant
    If VarType(entry) <> vbString Then
        AsTyped = entry
    ElseIf Len(entry) > 0 Then
        AsTyped = "'" & entry
    End If
End Function

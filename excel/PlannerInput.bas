Attribute VB_Name = "PlannerInput"
' Finds the workbook's sheets. The library decides what their cells mean.
Option Explicit
Option Private Module

Public Const FIRST_ROW As Long = 5
Private Const PREFIX As String = "prv:"

' The list that a sheet holds, in lower case, by the mark in its first cell; or "".
Public Function TopicOf(ByVal oneSheet As Object) As String
    Dim entry As Variant
    If TypeName(oneSheet) <> "Worksheet" Then Exit Function
    entry = oneSheet.Range("A1").Value2
    If VarType(entry) <> vbString Then Exit Function
    entry = LCase$(Trim$(entry))
    If Left$(entry, Len(PREFIX)) = PREFIX Then TopicOf = Mid$(entry, Len(PREFIX) + 1)
End Function

' The last result may be long, so it is sent only if slots are to be kept from it.
Public Function InputAreas() As Collection
    Dim areas As Collection, candidate As Worksheet, slotsBuilt As Range
    Set areas = New Collection
    For Each candidate In ThisWorkbook.Worksheets
        If Len(TopicOf(candidate)) > 0 And TopicOf(candidate) <> "sequence" Then areas.Add Filled(candidate)
    Next candidate
    Set slotsBuilt = SettingCell("Slots built as planned")
    If Not slotsBuilt Is Nothing Then
        If Not IsEmpty(slotsBuilt.Value2) Then areas.Add Filled(OutputSheet("SequenceSheet"))
    End If
    Set InputAreas = areas
End Function

' From cell A1 to the last that is used.
Public Function Filled(ByVal oneSheet As Worksheet) As Range
    With oneSheet.UsedRange
        Set Filled = oneSheet.Range("A1").Resize(.Row + .Rows.Count - 1, .Column + .Columns.Count - 1)
    End With
End Function

Public Function InputSheet(ByVal topic As String) As Worksheet
    Dim candidate As Worksheet, found As Worksheet
    For Each candidate In ThisWorkbook.Worksheets
        If TopicOf(candidate) = LCase$(topic) Then
            If Not found Is Nothing Then
                Complain found.Name & " and " & candidate.Name & " are both the " & topic & " sheet. " & _
                    "To keep one only as a record, clear its cell A1."
            End If
            Set found = candidate
        End If
    Next candidate
    If found Is Nothing Then
        Complain "The " & topic & " sheet is missing. Type " & PREFIX & topic & " in cell A1 of that sheet."
    End If
    Set InputSheet = found
End Function

' Results go by code name, so they can be renamed, and a copy is never mistaken for one.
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

' The first cell that holds these words, or Nothing.
Public Function CellWith(ByVal oneSheet As Worksheet, ByVal wording As String) As Range
    Dim entries As Variant, r As Long, c As Long
    entries = Filled(oneSheet).Value2
    If Not IsArray(entries) Then Exit Function
    For r = 1 To UBound(entries, 1)
        For c = 1 To UBound(entries, 2)
            If VarType(entries(r, c)) = vbString Then
                If LCase$(Trim$(entries(r, c))) = LCase$(wording) Then
                    Set CellWith = oneSheet.Cells(r, c)
                    Exit Function
                End If
            End If
        Next c
    Next r
End Function

' Nothing if the setting's row has been deleted.
Public Function SettingCell(ByVal label As String) As Range
    Dim labelCell As Range, titleCell As Range
    Set labelCell = CellWith(InputSheet("Settings"), label)
    Set titleCell = CellWith(InputSheet("Settings"), "Value")
    If labelCell Is Nothing Or titleCell Is Nothing Then Exit Function
    Set SettingCell = labelCell.Worksheet.Cells(labelCell.Row, titleCell.Column)
End Function

' Names are formatted as text, to keep 0123, and there Excel takes a formula for text too. This enters
' it again as a formula, which stays one when the format is put back. An apostrophe keeps it text.
Public Sub LinkIfFormula(ByVal typed As Range)
    Dim wording As String
    If typed.Rows.Count > 1 Or typed.Columns.Count > 1 Then Exit Sub
    If typed.HasFormula Or VarType(typed.Value2) <> vbString Then Exit Sub
    wording = typed.Value2
    If Left$(wording, 1) <> "=" Or typed.NumberFormat <> "@" Or Len(typed.PrefixCharacter) > 0 Then Exit Sub
    ' What is no formula, or is on a protected sheet, stays as it was typed.
    On Error Resume Next
    typed.NumberFormat = "General"
    If Err.Number = 0 Then EnterFormula typed, wording
    typed.NumberFormat = "@"
End Sub

' Only Formula2Local lets a list spill. Excel 2019 lacks it, so it is looked up at run time.
Private Sub EnterFormula(ByVal oneCell As Object, ByVal wording As String)
    On Error Resume Next
    oneCell.Formula2Local = wording
    If Err.Number <> 0 Then oneCell.FormulaLocal = wording
End Sub

Public Sub Complain(ByVal wording As String, Optional ByVal statusCode As Long = PRV_INVALID_ARGUMENT)
    Err.Raise PRV_ERROR_BASE + statusCode, "prv", wording
End Sub

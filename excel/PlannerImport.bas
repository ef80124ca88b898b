Attribute VB_Name = "PlannerImport"
' Carries the inputs of an earlier release's workbook, which had them all on two sheets, into this one.
Option Explicit

Private Const FORCE_DISABLE_MACROS As Long = 3

Public Sub ImportPlan()
    Dim chosen As Variant, earlier As Workbook, wasOpen As Boolean, wording As String
    On Error GoTo Failed
    chosen = Application.GetOpenFilename("Planning workbooks (*.xlsm;*.xlsx),*.xlsm;*.xlsx")
    If VarType(chosen) <> vbString Then Exit Sub
    If Not IsAgreed("Replace all inputs here with those of " & chosen & "?", "Import") Then Exit Sub
    Set earlier = Opened(chosen, wasOpen)
    StartOutput
    QueueInputs earlier
    WriteOutput
    GoTo Finish
Failed:
    wording = Err.Description & " Nothing was imported."
    Resume Finish
Finish:
    On Error Resume Next
    If Not wasOpen And Not earlier Is Nothing Then earlier.Close False
    Application.EnableCancelKey = xlInterrupt
    If Len(wording) > 0 Then
        PrvShowMessage wording, vbExclamation, "Import"
    Else
        PrvShowMessage "The inputs were imported, with formulas as their values.", vbInformation, "Import"
    End If
End Sub

' One that is open is read as it stands, and left open. Any other is opened without its macros.
Private Function Opened(ByVal fullPath As String, ByRef wasOpen As Boolean) As Workbook
    Dim candidate As Workbook, shortName As String, security As Long, wording As String
    shortName = Mid$(fullPath, InStrRev(Replace(fullPath, "/", "\"), "\") + 1)
    For Each candidate In Application.Workbooks
        If LCase$(candidate.Name) = LCase$(shortName) Then
            If candidate Is ThisWorkbook Or LCase$(candidate.FullName) <> LCase$(fullPath) Then
                Complain "Excel cannot open two workbooks called " & shortName & ". Rename or close one."
            End If
            wasOpen = True
            Set Opened = candidate
            Exit Function
        End If
    Next candidate
    security = Application.AutomationSecurity
    Application.AutomationSecurity = FORCE_DISABLE_MACROS
    On Error Resume Next
    Set candidate = Application.Workbooks.Open(fullPath, 0, True)
    If Err.Number <> 0 Then wording = Err.Description
    On Error GoTo 0
    Application.AutomationSecurity = security
    If Len(wording) > 0 Then Complain wording
    Set Opened = candidate
End Function

Private Sub QueueInputs(ByVal earlier As Workbook)
    Dim topic As Variant, lastResult As Range
    For Each topic In Array("Plan", "Products", "Orders", "Calendar", "Line rules", "Previous", _
            "Fixed slots", "Built", "Your sequence", "Parts")
        QueueClearing InputSheet(topic).Cells(FIRST_ROW, 1)
    Next topic
    QueueList "Plan", "Product,Demand", Lists(earlier, "ProductNames,Demands", 0)
    QueueList "Products", "Product,Pack size,Weight,First slot,Last slot,Deviation limit", _
        Lists(earlier, "ProductNames,PackSizes,Weights,FirstSlots,LastSlots,DeviationLimits", 1)
    QueueList "Fixed slots", "Slot,Product", Lists(earlier, "FixedSlots,FixedProducts", 0)
    QueueList "Built", "Product,Slots", Lists(earlier, "BuiltProducts,BuiltRuns", 0)
    QueueList "Your sequence", "Product,Slots", Lists(earlier, "OwnProducts,OwnRuns", 0)
    QueueList "Calendar", "What,From,To", Breaks(earlier)
    QueueParts earlier
    QueueSettings earlier
    ' The slots that are built as planned are those of its last result.
    Set lastResult = ResultOf(earlier)
    If Not lastResult Is Nothing Then
        QueueValue OutputSheet("SequenceSheet").Range("B2"), "Imported from " & earlier.Name & "."
        QueueClearing OutputSheet("SequenceSheet").Cells(FIRST_ROW, 1)
        QueueBlock OutputSheet("SequenceSheet").Cells(FIRST_ROW, 1), lastResult.Value2, False
    End If
End Sub

Private Sub QueueList(ByVal topic As String, ByVal titleList As String, ByRef block As Variant)
    Dim corner As Range, titleTexts As Variant, k As Long
    Set corner = InputSheet(topic).Cells(FIRST_ROW, 2)
    titleTexts = Split(titleList, ",")
    For k = 0 To UBound(titleTexts)
        If corner.Offset(-1, k).Text <> titleTexts(k) Then
            Complain "The titles on " & corner.Worksheet.Name & " have changed. Import into a fresh workbook."
        End If
    Next k
    QueueBlock corner, block, False
End Sub

' The lists under these names, side by side. A row is kept if a list after the first few has an entry.
Private Function Lists(ByVal earlier As Workbook, ByVal nameList As String, ByVal few As Long) As Variant
    Dim definedNames As Variant, titleCell As Range, depth As Long, block() As Variant, entries As Variant
    Dim r As Long, c As Long, isKept As Boolean
    definedNames = Split(nameList, ",")
    Set titleCell = Named(earlier, definedNames(0))
    depth = DepthBelow(titleCell)
    ReDim block(1 To depth, 1 To UBound(definedNames) + 1)
    For c = 1 To UBound(block, 2)
        entries = Named(earlier, definedNames(c - 1)).Resize(depth + 1, 1).Value2
        For r = 1 To depth
            block(r, c) = entries(r + 1, 1)
        Next r
    Next c
    For r = 1 To depth
        isKept = False
        For c = few + 1 To UBound(block, 2)
            If Not IsEmpty(block(r, c)) Then isKept = True
        Next c
        If Not isKept Then block(r, 1) = Empty
    Next r
    Lists = block
End Function

Private Function Breaks(ByVal earlier As Workbook) As Variant
    Dim fromCells As Range, block() As Variant, r As Long
    Set fromCells = Named(earlier, "BreakStarts")
    ReDim block(1 To fromCells.Rows.Count, 1 To 3)
    For r = 1 To UBound(block, 1) - 1
        block(r, 2) = fromCells.Cells(r + 1, 1).Value2
        block(r, 3) = Named(earlier, "BreakEnds").Cells(r + 1, 1).Value2
        If Not (IsEmpty(block(r, 2)) And IsEmpty(block(r, 3))) Then block(r, 1) = "Break"
    Next r
    Breaks = block
End Function

Private Sub QueueParts(ByVal earlier As Workbook)
    Dim titleCell As Range, partRoom As Long, corner As Range
    Set titleCell = Named(earlier, "BillProducts")
    partRoom = Filled(titleCell.Worksheet).Columns.Count + 2 - titleCell.Column
    Set corner = InputSheet("Parts").Cells(FIRST_ROW - 1, 2)
    QueueClearing corner
    QueueBlock corner, titleCell.Resize(1, partRoom).Value2, False
    QueueBlock corner.Offset(1, 0), Named(earlier, "PartWeights").Resize(1, partRoom).Value2, False
    QueueValue corner.Offset(1, 0), "Part weight"
    QueueBlock corner.Offset(2, 0), _
        titleCell.Offset(1, 0).Resize(DepthBelow(titleCell), partRoom).Value2, False
End Sub

Private Sub QueueSettings(ByVal earlier As Workbook)
    Dim pairs As Variant, k As Long, found As Range, blanks() As Variant
    Set found = CellWith(InputSheet("Settings"), "Value")
    If found Is Nothing Then Complain "Settings has lost its titles. Import into a fresh workbook."
    ReDim blanks(1 To DepthBelow(found), 1 To 1)
    QueueBlock found.Offset(1, 0), blanks, False
    pairs = Array("Takt", "Takt, seconds a unit", "ShiftStart", "Start of work", _
        "Pitch", "Minutes a box column", "Objective", "Objective", "ProductWeight", "Product weight", _
        "TimeLimit", "Time limit, seconds", "SlotsBuilt", "Slots built as planned")
    For k = 0 To UBound(pairs) Step 2
        Set found = SettingCell(pairs(k + 1))
        If found Is Nothing Then Complain "Settings has no " & pairs(k + 1) & ". Use a fresh workbook."
        QueueValue found, Named(earlier, pairs(k)).Value2
    Next k
End Sub

Private Function ResultOf(ByVal earlier As Workbook) As Range
    Dim candidate As Worksheet
    For Each candidate In earlier.Worksheets
        If candidate.CodeName = "SequenceSheet" Then
            Set ResultOf = candidate.Range("A5").Resize(DepthBelow(candidate.Range("A4")), 10)
        End If
    Next candidate
End Function

Private Function DepthBelow(ByVal titleCell As Range) As Long
    DepthBelow = Filled(titleCell.Worksheet).Rows.Count - titleCell.Row
    If DepthBelow < 1 Then DepthBelow = 1
End Function

Private Function Named(ByVal earlier As Workbook, ByVal definedName As String) As Range
    On Error Resume Next
    Set Named = earlier.Names(definedName).RefersToRange
    On Error GoTo 0
    If Named Is Nothing Then
        Complain earlier.Name & " has no cells named " & definedName & ", so it is not a workbook of an " & _
            "earlier release, or they have been deleted."
    End If
End Function

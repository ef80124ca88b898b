Attribute VB_Name = "PlannerCheck"
' The module's self-test, and then what only this workbook asks of Excel. It works in a scratch workbook.
Option Explicit

Public Sub TestPlanner()
    Dim report As String, trouble As String
    report = PrvSelfTestReport()
    trouble = PlannerTrouble()
    If Len(trouble) = 0 Then
        PrvShowMessage report & vbLf & "The workbook's own checks passed.", _
            IIf(Left$(report, 3) = "All", vbInformation, vbExclamation), "prv self-test"
    Else
        PrvShowMessage report & vbLf & "Failed, " & trouble, vbExclamation, "prv self-test"
    End If
End Sub

Private Function PlannerTrouble() As String
    Dim scratch As Workbook, stage As String
    On Error GoTo Failed
    Set scratch = Application.Workbooks.Add
    stage = "linked names"
    CheckLinks scratch.Worksheets(1)
    stage = "page breaks"
    CheckPages scratch.Worksheets(1)
    stage = "the workbook's sheets"
    CheckSheets scratch
    GoTo Finish
Failed:
    PlannerTrouble = stage & ": " & Err.Description
    Resume Finish
Finish:
    On Error Resume Next
    scratch.Close False
End Function

Private Sub Insist(ByVal isSo As Boolean, ByVal otherwise As String)
    If Not isSo Then Complain otherwise, PRV_INTERNAL_ERROR
End Sub

Private Sub CheckLinks(ByVal scratch As Worksheet)
    scratch.Range("A1:A2").NumberFormat = "@"
    scratch.Range("A1").Value2 = "0123"
    scratch.Range("A2").Value2 = "=A1"
    LinkIfFormula scratch.Range("A2")
    scratch.Calculate
    Insist scratch.Range("A2").HasFormula And scratch.Range("A2").Text = "0123", "the link stayed text"
End Sub

Private Sub CheckPages(ByVal scratch As Worksheet)
    Dim box(1 To 2, 1 To 1) As Variant
    box(2, 1) = PRV_KEY_PAGE
    scratch.Cells(FIRST_ROW + 2, 1).Value2 = 1
    scratch.PageSetup.Zoom = 76
    BreakPages scratch, box
    Insist scratch.PageSetup.Zoom = 76, "the scale was lost"
    Insist scratch.HPageBreaks.Count = 1, "the break was not set"
End Sub

' Two units of a product fill a shift, and are due on a date that a cell holds.
Private Sub CheckSheets(ByVal scratch As Workbook)
    Dim areas As Collection, topic As Variant, page As Worksheet, plan As Long, takt As Double
    Set areas = New Collection
    For Each topic In Array("Plan", "Products", "Orders", "Settings", "Calendar", "Line rules", "Previous", _
            "Fixed slots", "Built", "Your sequence", "Parts")
        Set page = scratch.Worksheets.Add
        page.Range("A1").Value2 = "prv:" & topic
        If topic = "Plan" Then page.Range("B4:C4").Value2 = Array("Product", "Demand")
        If topic = "Calendar" Then
            page.Range("B4:D4").Value2 = Array("What", "From", "To")
            page.Range("B5:D5").Value2 = Array("Shift", 0.25, 0.5)
        ElseIf topic = "Orders" Then
            page.Range("B4:D4").Value2 = Array("Product", "Quantity", "Due")
            page.Range("B5:D5").Value = Array("A", 2, DateSerial(2027, 3, 1))
        End If
        areas.Add Filled(page)
    Next topic
    plan = PrvReadPlanner(areas, Date)
    takt = PrvPlanGetTakt(plan)
    PrvPlanFree plan
    Insist takt = 10800, "the takt is " & takt
End Sub

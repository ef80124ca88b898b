' Excel's Insert Function dialog, which calls a function again at every key that is typed in it.

' Files the worksheet functions under "Heijunka", and describes them and their arguments.
Public Sub PrvDescribeFunctions()
    Dim wasSaved As Boolean
    wasSaved = ThisWorkbook.Saved
    Describe "PrvSequence", "The most level sequence: a product for each slot.", _
        "productNames demands weights objective built timeLimit"
    Describe "PrvScore", "The cost of a sequence. The lower it is, the more level.", _
        "productNames demands sequence weights objective"
    Describe "PrvBox", "A heijunka box of a sequence, or else of the most level one.", _
        "productNames demands slotsPerColumn sequence"
    Describe "PrvPartsSequence", "A sequence that levels the use of parts.", _
        "productNames demands bill partWeights productWeight built timeLimit"
    Describe "PrvPartsScore", "The parts cost of a sequence, and each part's largest deviation.", _
        "productNames demands bill sequence partWeights productWeight"
    Describe "PrvTableSequence", "The most level sequence for a table of products or orders.", _
        "table rules options timeLimit"
    Describe "PrvTableDays", "The units of each product on each day. options must give a calendar.", _
        "table rules options timeLimit"
    Describe "PrvTable", "A result by its name, for a table of products or orders.", _
        "tableName table rules options timeLimit"
    ThisWorkbook.Saved = wasSaved
End Sub

Private Sub Describe(ByVal functionName As String, ByVal wording As String, ByVal argumentNames As String)
    Dim wordings() As String, k As Long
    wordings = Split(argumentNames, " ")
    For k = 0 To UBound(wordings)
        wordings(k) = ArgumentHelp(wordings(k))
    Next k
    Application.MacroOptions Macro:=Qualified(functionName), Description:=wording, _
        Category:="Heijunka", ArgumentDescriptions:=wordings
End Sub

Private Function ArgumentHelp(ByVal argumentName As String) As String
    Select Case argumentName
        Case "productNames": ArgumentHelp = "The products, in a column or a row."
        Case "demands": ArgumentHelp = "The units of each product, those already built included."
        Case "weights": ArgumentHelp = "Optional. How much each product counts; 1 if blank."
        Case "objective": ArgumentHelp = "Optional. ""squared"" (the default), ""absolute"" or ""max""."
        Case "built": ArgumentHelp = "Optional. The products built so far, in order."
        Case "timeLimit": ArgumentHelp = "Optional. Seconds; " & FORMULA_SECONDS & " if left out."
        Case "sequence": ArgumentHelp = "A product for each slot."
        Case "slotsPerColumn": ArgumentHelp = "Optional. The slots in a column of the box; 1 if left out."
        Case "bill": ArgumentHelp = "What a unit takes: a row beside each product, a column for each part."
        Case "partWeights": ArgumentHelp = "Optional. How much each part counts; 1 if blank."
        Case "productWeight": ArgumentHelp = "Optional. Above 0, the products are kept level as well."
        Case "tableName": ArgumentHelp = "Such as ""summary"", ""box"", ""pick-list"" or ""orders""."
        Case "table": ArgumentHelp = "The table with its headers, such as A:F or Orders[#All]."
        Case "rules": ArgumentHelp = "Optional. A table of line rules, with its headers."
        Case "options": ArgumentHelp = "An option such as ""days 20"", or cells with one in each."
    End Select
End Function

Private Function Qualified(ByVal functionName As String) As String
    Qualified = "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!" & functionName
End Function

' Excel has no property for this, but greys out its New command meanwhile. It does so at other times
' too, such as while it opens a CSV file, so a wrong answer here must never give a wrong result.
Private Function WizardIsOpen() As Boolean
    On Error GoTo Unknown
    If CallingCells() Is Nothing Then Exit Function
    If CallingCells().Worksheet.Parent.Name <> Application.ActiveWorkbook.Name Then Exit Function
    WizardIsOpen = Not Application.CommandBars("Standard").Controls(1).Enabled
    Exit Function
Unknown:
    PassOnInterrupt Err.Number
End Function

' Arrays on their way to and from the DLL, which trusts their lengths. Each has a spare entry at its
' end, so that even an empty one has a first entry to pass.

' Reads a list of whole numbers, less shift, into buffer. Gives its length.
Private Function ToLongs(ByRef given As Variant, ByVal what As String, ByVal shift As Long, _
        ByRef buffer() As Long, Optional ByRef blankValue As Variant) As Long
    Dim amounts() As Double, at As Long, first As Long, total As Long
    total = TypedLength(given, "Long()")
    If total > 0 Then
        first = LBound(given)
        ReDim buffer(0 To total)
        For at = 0 To total - 1
            buffer(at) = given(first + at) - shift
        Next at
    Else
        total = ReadNumbers(given, what, PRV_MEASURE_WHOLE, shift, amounts, blankValue)
        ReDim buffer(0 To total)
        For at = 0 To total - 1
            buffer(at) = amounts(at) - shift
        Next at
    End If
    ToLongs = total
End Function

Private Function ToDoubles(ByRef given As Variant, ByVal what As String, ByRef buffer() As Double, _
        ByVal least As Double, Optional ByRef blankValue As Variant) As Long
    Dim at As Long, total As Long
    total = TypedLength(given, "Double()")
    If total > 0 Then
        ReDim buffer(0 To total)
        For at = 0 To total - 1
            buffer(at) = given(LBound(given) + at)
        Next at
    Else
        total = ReadNumbers(given, what, PRV_MEASURE_ANY, least, buffer, blankValue)
    End If
    ToDoubles = total
End Function

' The length of a one-dimensional array of this type, which needs no parsing. Anything else gives 0.
Private Function TypedLength(ByRef given As Variant, ByVal arrayType As String) As Long
    If TypeName(given) <> arrayType Then Exit Function
    If Extent(given, 2) = 0 Then TypedLength = Extent(given, 1)
End Function

Private Function ReadNumbers(ByRef given As Variant, ByVal what As String, ByVal measure As Long, _
        ByVal least As Double, ByRef buffer() As Double, Optional ByRef blankValue As Variant) As Long
    Dim grid As CellGrid, total As Long
    ReDim buffer(0 To 0)
    If IsLeftOut(given) Then Exit Function
    ReadList given, what, grid
    If grid.IsWhole Then total = FilledLength(grid) Else total = GivenLength(grid)
    ReadFirst ListSheet(grid), total, 1, measure, least, buffer, blankValue
    ReadNumbers = total
End Function

' Exactly as many weights as are wanted: all 1 if they are left out.
Private Sub ToWeights(ByRef given As Variant, ByVal what As String, ByVal wanted As Long, _
        ByRef buffer() As Double)
    Dim at As Long
    If IsLeftOut(given) Then
        ReDim buffer(0 To wanted)
        For at = 0 To wanted
            buffer(at) = 1
        Next at
    Else
        CheckCount ToDoubles(given, what, buffer, 0, 1), wanted, what
    End If
End Sub

Private Sub CheckCount(ByVal actual As Long, ByVal wanted As Long, ByVal what As String)
    If actual <> wanted Then
        Refuse "The " & what & " have " & actual & " entries, and need " & wanted & "."
    End If
End Sub

' VBA has no empty array from 1, so an empty result is Array(), whose UBound is -1.
Private Function FromLongs(ByRef buffer() As Long, ByVal total As Long, ByVal shift As Long) As Variant
    Dim result() As Long, at As Long
    FromLongs = Array()
    If total = 0 Then Exit Function
    ReDim result(1 To total)
    For at = 1 To total
        result(at) = buffer(at - 1) + shift
    Next at
    FromLongs = result
End Function

Private Function FromDoubles(ByRef buffer() As Double, ByVal total As Long) As Variant
    Dim result() As Double, at As Long
    FromDoubles = Array()
    If total = 0 Then Exit Function
    ReDim result(1 To total)
    For at = 1 To total
        result(at) = buffer(at - 1)
    Next at
    FromDoubles = result
End Function

' The DLL lays a table out row by row, and VBA column by column.
Private Function FromSquare(ByRef buffer() As Double, ByVal side As Long) As Variant
    Dim result() As Double, r As Long, c As Long
    FromSquare = Array()
    If side = 0 Then Exit Function
    ReDim result(1 To side, 1 To side)
    For r = 1 To side
        For c = 1 To side
            result(r, c) = buffer((r - 1) * side + c - 1)
        Next c
    Next r
    FromSquare = result
End Function

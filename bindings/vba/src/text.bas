' Text. It crosses to a DLL in arrays, because VBA would turn a String into the ANSI code page.

Private Function CodeAt(ByRef wording As String, ByVal at As Long) As Long
    CodeAt = AscW(Mid$(wording, at, 1))
    If CodeAt < 0 Then CodeAt = CodeAt + 65536
End Function

Private Sub ToUtf16(ByVal wording As String, ByRef buffer() As Integer)
    Dim at As Long
    ReDim buffer(0 To Len(wording))
    For at = 1 To Len(wording)
        buffer(at - 1) = AscW(Mid$(wording, at, 1))
    Next at
End Sub

Private Function FromUtf16(ByRef buffer() As Integer) As String
    Dim at As Long
    For at = 0 To UBound(buffer)
        If buffer(at) = 0 Then Exit For
        FromUtf16 = FromUtf16 & ChrW$(buffer(at))
    Next at
End Function

Private Sub ToUtf8(ByVal wording As String, ByRef buffer() As Byte)
    Dim used As Long
    ReDim buffer(0 To 3 * Len(wording))
    AppendUtf8 wording, buffer, used
End Sub

' Adds a text and its closing zero to a buffer that has room. A zero within it becomes a space.
Private Sub AppendUtf8(ByVal wording As String, ByRef buffer() As Byte, ByRef used As Long)
    Dim at As Long, codePoint As Long, extra As Long, k As Long
    at = 1
    Do While at <= Len(wording)
        codePoint = NextCodePoint(wording, at)
        If codePoint = 0 Then codePoint = 32
        extra = 0
        If codePoint >= 128 Then extra = 1
        If codePoint >= 2048 Then extra = 2
        If codePoint >= 65536 Then extra = 3
        For k = extra To 1 Step -1
            buffer(used + k) = 128 + codePoint Mod 64
            codePoint = codePoint \ 64
        Next k
        buffer(used) = Utf8Lead(extra) + codePoint
        used = used + extra + 1
    Loop
    used = used + 1
End Sub

' Reads one character or surrogate pair, and moves past it. Half a pair reads as "?".
Private Function NextCodePoint(ByRef wording As String, ByRef at As Long) As Long
    Dim leading As Long, trailing As Long
    leading = CodeAt(wording, at)
    at = at + 1
    NextCodePoint = leading
    If leading < 55296 Or leading > 57343 Then Exit Function
    NextCodePoint = 63
    If leading > 56319 Or at > Len(wording) Then Exit Function
    trailing = CodeAt(wording, at)
    If trailing < 56320 Or trailing > 57343 Then Exit Function
    NextCodePoint = 65536 + (leading - 55296) * 1024 + (trailing - 56320)
    at = at + 1
End Function

' The bits that open a UTF-8 character with this many further bytes.
Private Function Utf8Lead(ByVal extra As Long) As Long
    If extra > 0 Then Utf8Lead = 256 - 2 ^ (7 - extra)
End Function

Private Function FromUtf8(ByRef buffer() As Byte) As String
    Dim at As Long
    FromUtf8 = NextUtf8(buffer, at)
End Function

' Reads the text that starts here, and moves past its closing zero.
Private Function NextUtf8(ByRef buffer() As Byte, ByRef at As Long) As String
    Dim codePoint As Long, extra As Long, k As Long
    Do While buffer(at) <> 0
        extra = 0
        If buffer(at) >= 192 Then extra = 1
        If buffer(at) >= 224 Then extra = 2
        If buffer(at) >= 240 Then extra = 3
        codePoint = buffer(at) - Utf8Lead(extra)
        For k = 1 To extra
            codePoint = codePoint * 64 + buffer(at + k) - 128
        Next k
        at = at + extra + 1
        If codePoint >= 65536 Then
            NextUtf8 = NextUtf8 & ChrW$(55296 + (codePoint - 65536) \ 1024)
            codePoint = 56320 + codePoint Mod 1024
        End If
        NextUtf8 = NextUtf8 & ChrW$(codePoint)
    Loop
    at = at + 1
End Function

' Without the spaces that come with pasted text, the no-break and ideographic ones included.
Private Function Tidy(ByVal wording As String) As String
    wording = Replace(Replace(wording, ChrW$(160), " "), ChrW$(12288), " ")
    Tidy = Trim$(Replace(Replace(Replace(wording, vbTab, " "), vbCr, " "), vbLf, " "))
End Function

Private Function Quoted(ByVal wording As String) As String
    If Len(wording) > 40 Then wording = Left$(wording, 37) & "..."
    Quoted = """" & wording & """"
End Function

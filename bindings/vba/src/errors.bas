' Errors. Err.Number is PRV_ERROR_BASE plus a status of the library, or plus one of these.

Public Const PRV_ERROR_BASE As Long = 20000
Public Const PRV_DLL_NOT_FOUND As Long = 101
Public Const PRV_DLL_NOT_LOADED As Long = 102
Public Const PRV_DLL_TOO_OLD As Long = 103
Public Const PRV_NOT_WINDOWS As Long = 104
Public Const PRV_NO_ROOM As Long = 105

' MsgBox drops what is past about 1,024 characters, and fewer if they are wide.
Private Const MESSAGE_WIDTH As Long = 900

' As MsgBox, but a long message goes on in further boxes.
Public Sub PrvShowMessage(ByVal wording As String, Optional ByVal boxStyle As Long = vbExclamation, _
        Optional ByVal heading As String = "prv")
    Dim shown As Long
    Do
        shown = FittingLength(wording)
        If shown = Len(wording) Then Exit Do
        MsgBox Left$(wording, shown) & vbLf & "(continued)", boxStyle, heading
        wording = Mid$(wording, shown + 1)
    Loop
    MsgBox wording, boxStyle, heading
End Sub

' How much of a message one box holds. It ends after a line or a word, if one ends in its second half.
Private Function FittingLength(ByVal wording As String) As Long
    Dim used As Long, fitting As Long, code As Long, gap As Variant, ending As Long
    Do While fitting < Len(wording) And used < MESSAGE_WIDTH
        fitting = fitting + 1
        code = CodeAt(wording, fitting)
        ' The first half of a surrogate pair counts for nothing, so the pair stays together.
        If code < 55296 Or code > 56319 Then used = used + IIf(code < 128, 1, 2)
    Loop
    FittingLength = fitting
    If fitting = Len(wording) Then Exit Function
    For Each gap In Array(" ", vbLf)
        ending = InStrRev(Left$(wording, fitting), gap)
        If ending > fitting \ 2 Then FittingLength = ending
    Next gap
End Function

' For a handler that expects some error, and must not swallow the one that the Esc key raises.
Private Sub PassOnInterrupt(ByVal errorNumber As Long)
    If errorNumber = 18 Then Err.Raise errorNumber
End Sub

Private Sub Fail(ByVal statusCode As Long, ByVal wording As String)
    Err.Raise PRV_ERROR_BASE + statusCode, "prv", wording
End Sub

Private Sub Refuse(ByVal wording As String)
    Fail PRV_INVALID_ARGUMENT, wording
End Sub

Private Sub Check(ByVal statusCode As Long)
    If statusCode <> PRV_OK Then Fail statusCode, LastMessage()
End Sub

Private Function LastMessage() As String
    Dim buffer(0 To PRV_MAX_TEXT) As Byte
    dll_last_error buffer(0), PRV_MAX_TEXT
    LastMessage = FromUtf8(buffer)
End Function

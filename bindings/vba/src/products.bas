' Product lists, and the columns, sequences and bills that go with them.

' Older versions of Excel cannot return a longer text in an array.
Private Const LONGEST_TEXT As Long = 255

' Filled by PrvReadProducts. The arrays run from 1 to ProductCount.
Public Type PrvProducts
    ProductCount As Long
    ' As the cells hold them, so a name that is a number stays one.
    ProductNames As Variant
    ProductDemands As Variant
    ' Where each product, and the heading if there is one, stands in the list that was read.
    ListPlaces As Variant
    HeadingPlace As Long
    ListLength As Long
    ListSubject As String
    RunsAcross As Boolean
    ByName As Collection
End Type

' Reads names and demands, passing over blank rows, headings and totals.
Public Sub PrvReadProducts(ByRef productNames As Variant, ByRef demands As Variant, _
        ByRef products As PrvProducts)
    Dim nameGrid As CellGrid, demandGrid As CellGrid, lists(0 To 1) As Long
    ReadList productNames, "names", nameGrid
    products.ListLength = GivenLength(nameGrid)
    products.ListSubject = Subject(nameGrid)
    products.RunsAcross = (nameGrid.ColumnCount > 1)
    ReadBeside products, demands, "demands", demandGrid
    lists(0) = ListSheet(nameGrid)
    lists(1) = ListSheet(demandGrid)
    MarkTotals lists(1), demandGrid, demandGrid.ColumnCount > 1
    FindProducts JoinedSheet(lists, "product,demand"), products
    FreeSheets
    KeepNames nameGrid, products
End Sub

Private Sub FindProducts(ByVal sheet As Long, ByRef products As PrvProducts)
    Dim rowIndexes() As Long, amounts() As Long, total As Long, headingIndex As Long
    ReDim rowIndexes(0 To 0)
    ReDim amounts(0 To 0)
    CheckStep dll_sheet_find_products(sheet, rowIndexes(0), amounts(0), 0, total, headingIndex)
    ReDim rowIndexes(0 To total)
    ReDim amounts(0 To total)
    CheckStep dll_sheet_find_products(sheet, rowIndexes(0), amounts(0), total, total, headingIndex)
    products.ProductCount = total
    products.HeadingPlace = headingIndex + 1
    products.ListPlaces = FromLongs(rowIndexes, total, 1)
    products.ProductDemands = FromLongs(amounts, total, 0)
End Sub

Private Sub KeepNames(ByRef nameGrid As CellGrid, ByRef products As PrvProducts)
    Dim keptNames() As Variant, p As Long
    Set products.ByName = New Collection
    ReDim keptNames(1 To products.ProductCount)
    For p = 1 To products.ProductCount
        keptNames(p) = EntryAt(nameGrid, products.ListPlaces(p), 0)
        If Len(keptNames(p)) > LONGEST_TEXT Then
            RefuseEntry nameGrid, products.ListPlaces(p), 0, "is over 255 characters, the most for a name"
        End If
        products.ByName.Add p, Tidy(keptNames(p))
    Next p
    products.ProductNames = keptNames
End Sub

' The numbers in each product's row of a sheet.
Private Sub ReadProductRows(ByVal sheet As Long, ByRef products As PrvProducts, ByVal columnCount As Long, _
        ByVal measure As Long, ByVal least As Double, ByVal blankValue As Double, ByRef buffer() As Double)
    Dim rowIndexes() As Long, p As Long
    ReDim rowIndexes(0 To products.ProductCount)
    For p = 1 To products.ProductCount
        rowIndexes(p - 1) = products.ListPlaces(p) - 1
    Next p
    ReadRows sheet, rowIndexes, columnCount, measure, least, buffer, blankValue
End Sub

' Reads a list that has an entry beside each entry of the names.
Private Sub ReadBeside(ByRef products As PrvProducts, ByRef given As Variant, _
        ByVal what As String, ByRef grid As CellGrid)
    ReadList given, what, grid
    CheckSameLength grid, GivenLength(grid), products.ListSubject, products.ListLength
End Sub

Private Sub CheckSameLength(ByRef grid As CellGrid, ByVal actual As Long, _
        ByVal otherSubject As String, ByVal wanted As Long)
    If actual = wanted Then Exit Sub
    Refuse Subject(grid) & " and t" & Mid$(otherSubject, 2) & " differ in length: " & actual & _
        " against " & wanted & "."
End Sub

' A product's number, or 0. Case and the spaces around a name do not matter.
Public Function PrvFindProduct(ByRef products As PrvProducts, ByVal productName As String) As Long
    On Error GoTo Absent
    PrvFindProduct = products.ByName.Item(Tidy(productName))
    Exit Function
Absent:
    PassOnInterrupt Err.Number
End Function

' Each product's number from a list beside the names, such as its weight.
Public Function PrvReadColumn(ByRef products As PrvProducts, ByRef amounts As Variant, _
        ByVal what As String, ByVal blankValue As Double, Optional ByVal least As Double = 0, _
        Optional ByVal whole As Boolean = False) As Variant
    Dim grid As CellGrid, buffer() As Double
    If Not IsLeftOut(amounts) Then ReadBeside products, amounts, what, grid
    ReadProductRows ListSheet(grid), products, 1, MeasureOf(whole), least, blankValue, buffer
    PrvReadColumn = FromDoubles(buffer, products.ProductCount)
End Function

' Product numbers from a list of names. runLengths may say how many slots in a row each one takes.
Public Function PrvReadSequence(ByRef products As PrvProducts, ByRef sequence As Variant, _
        ByVal what As String, Optional ByRef runLengths As Variant) As Variant
    Dim plan As Long, errorNumber As Long, wording As String
    plan = PrvPlanFromProducts(products)
    On Error GoTo Failed
    PrvReadSequence = ListedSequence(plan, sequence, what, PRV_EXTENT_LISTED, runLengths)
    PrvPlanFree plan
    Exit Function
Failed:
    errorNumber = Err.Number
    wording = Err.Description
    dll_plan_free plan
    Err.Raise errorNumber, "prv", wording
End Function

' For a plan from PrvPlanFromProducts, in which a name that is a number is spelt as VBA spells it.
Private Function ListedSequence(ByVal plan As Long, ByRef sequence As Variant, ByVal what As String, _
        ByVal extentCode As Long, Optional ByRef runLengths As Variant) As Variant
    Dim grid As CellGrid, runGrid As CellGrid, lists(0 To 1) As Long
    ReadList sequence, what, grid
    If Not IsLeftOut(runLengths) Then
        ReadList runLengths, what, runGrid
        CheckSameLength runGrid, GivenLength(runGrid), Subject(grid), GivenLength(grid)
    End If
    lists(0) = ListSheet(grid, True)
    lists(1) = ListSheet(runGrid)
    ListedSequence = SheetSequence(JoinedSheet(lists, "product,slots"), plan, extentCode)
End Function

' A bill of materials beside the names, as (1 To products, 1 To parts). A blank is 0.
' partNames receives the bill's headings, or "Part 1" and so on.
Public Function PrvReadBill(ByRef products As PrvProducts, ByRef bill As Variant, _
        Optional ByRef partNames As Variant) As Variant
    Dim grid As CellGrid, flat() As Double, usage() As Double, headings() As Variant
    Dim across As Boolean, partCount As Long, p As Long, k As Long, place As Long
    ReadGrid bill, "bill of materials", grid
    ' An array constant of names is a row, though its bill may well have a row for each product.
    across = products.RunsAcross And grid.ColumnCount = products.ListLength
    If across And grid.Origin Is Nothing Then across = (grid.RowCount <> products.ListLength)
    If across Then
        partCount = IIf(grid.IsWhole And grid.RowCount > PRV_MAX_PARTS, grid.KeptRows, grid.RowCount)
    Else
        CheckSameLength grid, grid.RowCount, products.ListSubject, products.ListLength
        partCount = IIf(grid.ColumnCount > PRV_MAX_PARTS, grid.KeptColumns, grid.ColumnCount)
    End If
    If partCount = 0 Then Refuse Subject(grid) & " has no parts."
    CheckBillSize products.ProductCount, partCount
    ReadProductRows NewSheet(grid, across, False, False, False), products, partCount, PRV_MEASURE_ANY, _
        0, 0, flat
    ReDim usage(1 To products.ProductCount, 1 To partCount)
    ReDim headings(1 To partCount)
    For k = 1 To partCount
        place = products.HeadingPlace
        If place > 0 Then headings(k) = TextAt(grid, IIf(across, k, place), IIf(across, place, k))
        If Len(headings(k)) = 0 Then headings(k) = "Part " & k
        headings(k) = Left$(headings(k), LONGEST_TEXT)
        For p = 1 To products.ProductCount
            usage(p, k) = flat((p - 1) * partCount + k - 1)
        Next p
    Next k
    If Not IsMissing(partNames) Then partNames = headings
    PrvReadBill = usage
End Function

Private Sub CheckBillSize(ByVal productCount As Long, ByVal partCount As Long)
    If CDbl(productCount) * partCount > PRV_MAX_SHEET_CELLS Then
        Fail PRV_TOO_LARGE, "The bill of materials must not be over 20 million cells."
    End If
End Sub

' A plan with these demands, whose messages use these names. Free it with PrvPlanFree.
Public Function PrvPlanFromProducts(ByRef products As PrvProducts) As Long
    Dim plan As Long, p As Long
    plan = PrvPlanNew(products.ProductDemands)
    For p = 1 To products.ProductCount
        PrvPlanSetName plan, p, Tidy(products.ProductNames(p))
    Next p
    PrvPlanFromProducts = plan
End Function

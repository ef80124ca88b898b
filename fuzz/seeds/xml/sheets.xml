<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="code"><NumberFormat ss:Format="0000"/></Style>
<Style ss:ID="child" ss:Parent="code"/></Styles>
<Worksheet ss:Name="Old"><Table><Row><Cell><Data ss:Type="String">Model</Data></Cell>
<Cell><Data ss:Type="String">Qty</Data></Cell></Row></Table>
<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
<Worksheet ss:Name="Notes"/>
<Worksheet ss:Name="Monday"><Table><Column ss:StyleID="child"/>
<Row><Cell ss:MergeAcross="1" ss:MergeDown="1">
<ss:Data ss:Type="String"><B>Sé</B>dan</ss:Data></Cell>
<Cell><Data ss:Type="DateTime">2027-03-02T00:00:00.000</Data></Cell></Row>
<Row ss:Index="3"><Cell><Data ss:Type="String">Model</Data><Comment><Data>no</Data></Comment></Cell>
<Cell ss:Index="3"><Data ss:Type="String">Qty</Data></Cell></Row>
<Row ss:Hidden="1"><Cell><Data ss:Type="Number">123</Data></Cell>
<Cell><Data ss:Type="Boolean">1</Data></Cell><Cell><Data ss:Type="Error">#N/A</Data></Cell></Row>
<Row><Cell ss:Index="3" ss:Formula="=SUM(R[-2]C:R4C3)"><Data ss:Type="Number">0</Data></Cell></Row>
</Table></Worksheet></Workbook>

global using Cell = Calibration.Records.Grids.GridCell;
global using Row = Calibration.Records.Grids.GridRow;
global using Sheet = Calibration.Records.Grids.GridSheet;
global using Unit = Calibration.Records.Values.CellUnit;
global using Units = Calibration.Records.Values.CellUnits;

namespace Calibration.Records;

/// <summary>The forms in which a record or a list is written.</summary>
public enum RecordFormat
{
    /// <summary>The proto3 JSON form of the record message.</summary>
    Json,

    /// <summary>An Excel or WPS workbook.</summary>
    Xlsx,

    /// <summary>The workbook's sheet as comma-separated UTF-8.</summary>
    Csv,
}

namespace Calibration.Metrology.Judging;

/// <summary>Why an instrument is verified.</summary>
internal enum Kind
{
    First = 1,
    Subsequent = 2,
    InService = 3,
}

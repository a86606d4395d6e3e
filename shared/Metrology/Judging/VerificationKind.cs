namespace Calibration.Metrology.Judging;

/// <summary>Why an instrument is verified.</summary>
internal enum VerificationKind
{
    First = 1,
    Subsequent = 2,
    InService = 3,
}

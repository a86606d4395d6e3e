namespace Calibration.Metrology.Judging;

/// <summary>What the work says of the instrument.</summary>
internal enum Conclusion
{
    Pass = 1,
    Fail = 2,
    Calibrated = 3,
    Invalid = 4,
}

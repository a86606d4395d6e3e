namespace Calibration.Metrology.Judging;

/// <summary>What every record says besides its readings. The date is null only while a record is unfinished.</summary>
internal sealed record WorkHeading(
    DateOnly? Date,
    int? IntervalMonths,
    RoomConditions Room,
    IReadOnlyList<StandardValidity> Standards
)
{
    /// <summary>A standard is valid through its last day.</summary>
    public IEnumerable<Remark> ExpiredStandards(string clause) =>
        Standards
            .Where(standard => standard.ValidUntil < Date)
            .Select(standard => new Remark(
                standard.IsMeter ? "standard_expired.meter" : "standard_expired",
                clause,
                standard.Serial,
                standard.ValidUntil,
                Date!.Value
            ));
}

/// <summary>How long the certificate of a standard or a meter holds.</summary>
internal sealed record StandardValidity(string Serial, DateOnly ValidUntil, bool IsMeter);

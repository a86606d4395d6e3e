namespace Calibration.Metrology.Judging;

/// <summary>What every record says besides its readings. The date is null only while a record is unfinished.</summary>
internal sealed record WorkHeading(
    DateOnly? Date,
    int? IntervalMonths,
    RoomConditions Room,
    IReadOnlyList<StandardValidity> Standards
)
{
    /// <summary>The rule under which a calibration states conformity; null if it states none.</summary>
    public ConformityRule? Rule { get; init; }

    public DateOnly? LastDay(int months) => Date is { } date ? Validity.LastDay(date, months) : null;

    /// <summary>A standard is valid through its last day.</summary>
    public IEnumerable<Remark> ExpiredStandards(string clause) =>
        Standards
            .Where(standard => standard.ValidUntil < Date)
            .Select(standard => new Remark(
                "standard_expired." + standard.Role,
                clause,
                standard.Name,
                standard.ValidUntil,
                Date!.Value
            ));

    /// <summary>No work follows a regulation that was not yet in force.</summary>
    public IEnumerable<Remark> DateProblems(DateOnly inForce, string clause) =>
        Date < inForce ? [new("implausible.date", clause, Date.Value, inForce)] : [];
}

/// <summary>How long a certificate holds.</summary>
/// <param name="Role">The field of the record that holds the standard, such as <c>meter</c>.</param>
/// <param name="Name">Its serial number, or a set-up's name.</param>
/// <param name="ValidUntil">The last valid day.</param>
internal sealed record StandardValidity(string Role, string Name, DateOnly ValidUntil);

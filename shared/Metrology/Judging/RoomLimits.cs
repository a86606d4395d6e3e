namespace Calibration.Metrology.Judging;

/// <summary>What a regulation asks of the room. Temperatures lie within a tolerance of a centre. A limit that is null is not set.</summary>
internal sealed record RoomLimits(
    string Clause,
    decimal ToleranceC,
    decimal OtherToleranceC,
    decimal? MaxHumidityPercent,
    decimal? MinSoakHours
)
{
    public const decimal ReferenceC = 20;

    public decimal CentreC { get; init; } = ReferenceC;

    public string HumidityClause { get; init; } = Clause;

    public string SoakClause { get; init; } = Clause;

    public decimal? MaxChangeCPer10Min { get; init; }

    public IEnumerable<Remark> Problems(RoomConditions room)
    {
        if (FurthestBeyond(room.TemperaturesC, ToleranceC) is { } main)
        {
            yield return new("temperature", Clause, main, ToleranceC, CentreC);
        }

        if (FurthestBeyond(room.OtherTemperaturesC, OtherToleranceC) is { } other)
        {
            yield return new("temperature.other", Clause, other, OtherToleranceC, CentreC);
        }

        if (room.ChangeCPer10Min is { } change && Math.Abs(change) > MaxChangeCPer10Min)
        {
            yield return new("temperature.change", Clause, change, MaxChangeCPer10Min!.Value);
        }

        if (room.HumidityPercent is { } humidity && humidity > MaxHumidityPercent)
        {
            yield return new("humidity", HumidityClause, humidity, MaxHumidityPercent.Value);
        }

        if (room.SoakHours is { } soak && soak < MinSoakHours)
        {
            yield return new("soak", SoakClause, soak, MinSoakHours.Value);
        }
    }

    private decimal? FurthestBeyond(IEnumerable<decimal> temperatures, decimal tolerance) =>
        temperatures
            .Where(temperature => Math.Abs(temperature - CentreC) > tolerance)
            .Select(temperature => (decimal?)temperature)
            .MaxBy(temperature => Math.Abs(temperature!.Value - CentreC));
}

namespace Calibration.Metrology.Judging;

/// <summary>What a procedure asks of the work on one instrument. If it does not cover the instrument, there are only problems.</summary>
internal sealed record WorkOutline(
    IReadOnlyList<Requirement> Items,
    IReadOnlyList<NamedValues> Points,
    RoomLimits? Room
)
{
    public IReadOnlyList<Remark> Problems { get; private init; } = [];

    public int Cycles { get; init; } = 1;

    public decimal? StartPressure { get; init; }

    public static WorkOutline OutOfScope(IReadOnlyList<Remark> problems) =>
        new([], [], null) { Problems = problems, Cycles = 0 };
}

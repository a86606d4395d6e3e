using Calibration.Metrology.Texts;

namespace Calibration.Metrology.Judging;

/// <summary>An item, as a regulation sets it for one instrument and one kind of work. An inspection has no limit.</summary>
internal sealed record Requirement(string Id, string Clause, bool Required, decimal? Limit = null, string Unit = "")
{
    /// <summary>Its name, where the glossary has none for its id.</summary>
    public Text? Name { get; init; }

    public bool LimitIsMinimum { get; init; }

    /// <summary>True if the limit is the maker's, and not the clause's.</summary>
    public bool LimitIsMakers { get; init; }

    /// <summary>The least number of readings.</summary>
    public int? Repeats { get; init; }

    /// <summary>The pressure at which it is tested, in the instrument's unit.</summary>
    public decimal? TestPressure { get; init; }

    /// <summary>The clause that prescribes the repeats and the test pressure.</summary>
    public string MethodClause { get; init; } = Clause;
}

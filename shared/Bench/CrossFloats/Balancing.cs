using Calibration.Bench.Runs;
using Calibration.Contracts.V1;

namespace Calibration.Bench.CrossFloats;

/// <summary>What one balance gave: an area in cm², or the ratio K.</summary>
/// <param name="Point">The balance.</param>
/// <param name="Value">Its result.</param>
/// <param name="X">What the result grows with in a straight line; the same for all if it is constant.</param>
internal sealed record BalanceResult(PointName Point, double Value, double X = 0);

/// <summary>A run of balances between two pistons, as one procedure takes it.</summary>
internal interface IBalancing
{
    /// <summary>The unit of a point's value.</summary>
    string Unit { get; }

    /// <summary>The key of the text that shows a result.</summary>
    string ResultText { get; }

    /// <summary>The part of the result by which a point may stand apart: the procedure's limit on their scatter.</summary>
    double Limit { get; }

    /// <summary>Every point, in order.</summary>
    IReadOnlyList<PointName> Points { get; }

    /// <summary>The points that have been balanced.</summary>
    IEnumerable<PointName> Done { get; }

    /// <summary>The results that can be had so far.</summary>
    IReadOnlyList<BalanceResult> Results();

    /// <summary>Leads to the start point, unless that is behind.</summary>
    void Start();

    /// <summary>Leads through one balance, and gives the part of a record that holds it.</summary>
    Record Measure(PointName point, List<ReadingSource> sources);

    /// <summary>Leads back to the start point, if the method has one.</summary>
    void Recheck();
}

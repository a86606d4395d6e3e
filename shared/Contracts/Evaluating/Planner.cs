using Calibration.Contracts.V1;

namespace Calibration.Contracts.Evaluating;

/// <summary>Plans the work on an instrument before it begins.</summary>
public static class Planner
{
    /// <summary>
    /// The items, points and conditions that a heading calls for, and which candidates may serve as its standard or meter. The heading needs
    /// the procedure, a verification's kind, and the instrument's range and class. Its date, standard and settings are used where it has them.
    /// </summary>
    /// <exception cref="RecordException">The heading lacks one of those, or has a bad value.</exception>
    public static Plan Plan(Record heading, params IEnumerable<Device> candidates) => Procedures.Of(heading).Plan(heading, candidates);
}

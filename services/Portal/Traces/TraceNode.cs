using Calibration.Portal.Controls;

namespace Calibration.Portal.Traces;

/// <summary>A box of a traceability graph: a title, two lines below it, and what is wrong with it, if anything is.</summary>
public sealed record TraceNode(string Title, string Line, string Note, string? Link = null, Tone Tone = Tone.Neutral)
{
    public List<TraceNode> Children { get; } = [];
}

using Decision = Calibration.Contracts.V1.RecallEntry.Types.Decision;

namespace Calibration.Services.Tests.Model;

/// <summary>What the model knows of a standard.</summary>
/// <param name="Certificate">The document that certified it here; null for one with an outside certificate.</param>
internal sealed record ModelStandard(string Label, string Id, string Serial, TestLab Owner, ModelDocument? Certificate)
{
    /// <summary>The labs that have ever borrowed it, and whether each still has it.</summary>
    public Dictionary<TestLab, bool> Loans { get; } = [];

    public List<ModelRecall> Recalls { get; } = [];

    /// <summary>The recall of the suspension that lasts.</summary>
    public ModelRecall? Suspension => Recalls.Find(recall => recall is { IsSuspension: true, Lasts: true });

    public IEnumerable<TestLab> Holders => Loans.Where(loan => loan.Value).Select(loan => loan.Key).Prepend(Owner);

    public bool IsUsable => Suspension is null && Certificate?.Withdrawn != true;

    /// <summary>It, and the standards that its certificate rests on.</summary>
    public IEnumerable<ModelStandard> Chain => (Certificate?.Standard.Chain ?? []).Prepend(this);
}

internal sealed class ModelDocument(string label, Contracts.V1.Document issued, TestLab lab, ModelStandard standard)
{
    public string Label => label;

    public Contracts.V1.Document Issued => issued;

    public TestLab Lab => lab;

    public ModelStandard Standard => standard;

    public bool Withdrawn { get; set; }
}

/// <param name="IsSuspension">False if the standard's certificate was withdrawn.</param>
internal sealed record ModelRecall(string Id, bool IsSuspension)
{
    public bool Lasts { get; set; } = true;

    public Dictionary<ModelDocument, Decision> Entries { get; } = [];
}

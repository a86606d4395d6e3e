using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Portal.Batches;

/// <summary>An instrument that may be opened in a batch.</summary>
/// <param name="procedure">The one that its order or the register names; empty if neither does.</param>
internal sealed class BatchCandidate(string instrumentId, Device device, string procedure, OrderItem? item = null)
{
    public string InstrumentId => instrumentId;

    public Device Device => device;

    public string Procedure => procedure;

    public OrderItem? Item => item;

    public bool IsChosen { get; set; }

    /// <summary>What the register was last asked to plan for it.</summary>
    public PlanVerificationRequest? Asked { get; set; }

    public VerificationPlan? Planned { get; set; }

    /// <summary>Why there is no plan.</summary>
    public ApiError? Unplanned { get; set; }

    /// <summary>What became of the last attempt to open it.</summary>
    public OpeningOutcome? Outcome { get; set; }

    public bool IsOpened => Outcome?.Receipt is not null;

    public bool NeedsMeter => Planned?.Heading is { } heading && Procedures.Of(heading).NeedsMeter(heading);

    /// <summary>The standards or meters, each fit if it is so for all, with each finding once and whom it is of.</summary>
    public static List<StandardFitness> FitForAll(IEnumerable<BatchCandidate> chosen, bool isMeter)
    {
        var judged =
            from candidate in chosen
            where !isMeter || candidate.NeedsMeter
            from fitness in candidate.Planned?.Plan.Standards.AsEnumerable() ?? []
            where fitness.Meter == isMeter
            group (candidate.Device.Serial, Fitness: fitness) by fitness.Device;
        return
        [
            .. judged.Select(standard => new StandardFitness
            {
                Device = standard.Key,
                Meter = isMeter,
                Fit = standard.All(it => it.Fitness.Fit),
                Findings =
                {
                    from it in standard
                    from finding in it.Fitness.Findings
                    group it.Serial by finding into same
                    select same.Count() == standard.Count() ? same.Key : Of(same.Key, string.Join(", ", same)),
                },
            }),
        ];
    }

    private static Finding Of(Finding finding, string serials) =>
        new(finding) { Message = $"{serials}: {finding.Message}", MessageZh = $"{serials}：{finding.MessageZh}" };
}

using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;
using Marten;
using Kind = Calibration.Contracts.V1.Record.Types.Kind;

namespace Calibration.Registry.Preparation;

/// <summary>Plans the work on a registered instrument.</summary>
internal static class Planning
{
    public static async Task<VerificationPlan> PlanAsync(
        IQuerySession session,
        PlanVerificationRequest request,
        DateOnly day
    )
    {
        var instrument = await session.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
        var procedure = Procedures.Find(request.Procedure.Or(instrument.Procedure))
            ?? throw Refuse.Invalid("procedure", "procedure_needed");
        var kind =
            request.Kind != Kind.Unspecified || procedure.IsCalibration ? request.Kind
            : instrument.Standing.Any(result => result.Verdict is Verdict.Pass or Verdict.Unspecified) ? Kind.Subsequent
            : Kind.First;
        var bare = new PrepareRecordRequest
        {
            Record = new()
            {
                Procedure = procedure.Id,
                Kind = kind,
                Date = day.Iso(),
            },
            RoomId = request.RoomId,
        };
        var heading = await Heading.CompleteAsync(session, bare, instrument, new());

        List<StandardState> standards =
        [
            .. (await session.KnownStandards().ToListAsync())
                .Where(standard =>
                    standard.Status == Standard.Types.Status.InService
                    && standard.IsAtHand(session.TenantId, day)
                    && standard.InstrumentId != instrument.Id
                )
                .OrderBy(standard => standard.LabId != session.TenantId)
                .ThenBy(standard => standard.Id, StringComparer.Ordinal),
        ];
        var candidates = Judge(heading, standards, session.TenantId, day).Standards;
        heading.Standard = candidates.FirstOrDefault(candidate => candidate is { Fit: true, Meter: false })?.Device;

        // The standard settles the start point, and which meter is good enough beside it.
        var plan = Judge(heading, standards, session.TenantId, day);
        var opening = (plan.Skeleton ?? heading).Clone();
        opening.Meter = plan.Standards.FirstOrDefault(candidate => candidate is { Fit: true, Meter: true })?.Device;
        return new()
        {
            Plan = plan,
            StandardIds = { standards.Select(standard => standard.Id) },
            Heading = opening,
        };
    }

    /// <summary>Whether the procedure has nothing against a device, as far as the record tells.</summary>
    public static bool Serves(Record record, Device device)
    {
        try
        {
            return Planner
                .Plan(new(record) { Standard = null, Meter = null }, device)
                .Standards.All(candidate => candidate.Fit);
        }
        catch (RecordException)
        {
            return true;
        }
    }

    private static Plan Judge(Record heading, List<StandardState> standards, string lab, DateOnly day)
    {
        var plan = Planner.Plan(heading, standards.Select(standard => standard.Under(standard.InForce(day))));
        foreach (var (standard, candidate) in standards.Zip(plan.Standards))
        {
            if (
                Fitness.Objection(standard, standard.InForce(day), lab, day, "") is { } objection
                && objection.Reason.ToLowerInvariant() is var id
                && candidate.Findings.All(finding => finding.Id != id)
            )
            {
                candidate.Fit = false;
                candidate.Findings.Add(
                    new Finding
                    {
                        Id = id,
                        Message = objection.Error.Message.English,
                        MessageZh = objection.Error.Message.Chinese,
                    }
                );
            }
        }

        return plan;
    }
}

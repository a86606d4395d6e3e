using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;
using Marten;
using Kind = Calibration.Contracts.V1.Record.Types.Kind;

namespace Calibration.Registry.Preparation;

/// <summary>Plans the work on a registered instrument.</summary>
internal static class PlanVerification
{
    public static async Task<VerificationPlan> RunAsync(
        Journal journal,
        IQuerySession session,
        PlanVerificationRequest request,
        DateOnly day
    )
    {
        var instrument = await session.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
        var asked = new Record
        {
            Procedure = request.Procedure.Or(instrument.Procedure),
            Kind = request.Kind,
            Date = day.Iso(),
        };
        if (asked.Procedure.Length == 0)
        {
            throw Refuse.Invalid("procedure", "procedure_needed");
        }

        var dossier = await InstrumentDossier.LoadAsync(
            journal,
            session,
            instrument,
            new() { Record = asked, RoomId = request.RoomId }
        );
        var known = await session.KnownStandards().Select(standard => standard.Id).ToListAsync();
        return Decide(asked, dossier, await LabEquipment.LoadAsync(session, known));
    }

    /// <param name="asked">The procedure, the date, and the kind if it is known.</param>
    public static VerificationPlan Decide(Record asked, InstrumentDossier dossier, LabEquipment equipment)
    {
        var heading = dossier.Complete(new(asked) { Kind = KindOf(asked, dossier) }, "", new());
        var fitness = new Fitness(equipment, dossier.Instrument, heading);
        var standards = equipment
            .Standards.Values.Where(standard =>
                standard is { Status: Standard.Types.Status.InService, Details.Auxiliary: false }
            )
            .Where(standard => fitness.IsAtHand(standard) && !dossier.Instrument.Is(standard))
            .OrderBy(standard => standard.LabId != equipment.Lab.Id)
            .ThenBy(standard => standard.Id, StringComparer.Ordinal)
            .ToList();
        var standard = FirstFit(Judge(), isMeter: false);
        heading.Standard = DeviceOf(standard);

        // The standard settles the start point, and which meter is good enough beside it.
        var plan = Judge();
        var meter = FirstFit(plan, isMeter: true);
        var setUp = fitness.SetUpOf(standard, meter);
        return new()
        {
            Plan = plan,
            StandardIds = { standards.Select(candidate => candidate.Id) },
            Heading = new(plan.Skeleton ?? heading)
            {
                Meter = DeviceOf(meter),
                MeasurementStandard = setUp?.On(fitness.Day),
                Auxiliaries = { fitness.ImpliedAuxiliaries(standard, setUp).Select(DeviceOf) },
            },
        };

        Device? DeviceOf(StandardState? chosen) =>
            chosen is null ? null : equipment.DeviceOf(chosen, chosen.InForce(fitness.Day));

        StandardState? FirstFit(Plan judged, bool isMeter) =>
            standards
                .Zip(judged.Standards)
                .FirstOrDefault(pair => pair.Second.Fit && pair.Second.Meter == isMeter)
                .First;

        Plan Judge()
        {
            var judged = Planner.Plan(heading, standards.Select(candidate => DeviceOf(candidate)!));
            foreach (var (registered, candidate) in standards.Zip(judged.Standards))
            {
                Note(candidate, Objection(fitness, registered, candidate.Meter));
            }

            return judged;
        }
    }

    private static Kind KindOf(Record asked, InstrumentDossier dossier)
    {
        if (
            asked.Kind != Kind.Unspecified
            || Procedures.Of(new(asked) { Definition = dossier.Definition }).IsCalibration
        )
        {
            return asked.Kind;
        }

        var hasPassed = dossier.Instrument.Standing.Any(result =>
            result.Verdict is Verdict.Pass or Verdict.Unspecified
        );
        return hasPassed ? Kind.Subsequent : Kind.First;
    }

    // The first thing that would stop an opening with this standard.
    private static RefusalException? Objection(Fitness fitness, StandardState standard, bool isMeter)
    {
        var main = isMeter ? null : standard;
        var setUp = fitness.SetUpOf(main, null);
        return fitness.Objection(standard, standard.InForce(fitness.Day), StandardUses.Standard)
            ?? (setUp is null ? null : fitness.Objection(setUp))
            ?? fitness
                .ImpliedAuxiliaries(main, setUp)
                .Select(auxiliary => fitness.Objection(auxiliary, auxiliary.InForce(fitness.Day), "auxiliaries"))
                .FirstOrDefault(objection => objection is not null);
    }

    // The procedure may have found the same already, as it does an expiry.
    private static void Note(StandardFitness candidate, RefusalException? objection)
    {
        var id = objection?.Reason.ToLowerInvariant();
        if (objection is not null && candidate.Findings.All(finding => finding.Id != id))
        {
            var cause = objection.Error.Fields[0].Cause;
            candidate.Fit = false;
            candidate.Findings.Add(
                new Finding
                {
                    Id = id,
                    Message = cause.English,
                    MessageZh = cause.Chinese,
                }
            );
        }
    }
}

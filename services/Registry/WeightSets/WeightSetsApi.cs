using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.WeightSets;

internal sealed class WeightSetsApi(Journal journal) : WeightSetService.WeightSetServiceBase
{
    public override Task<RegisteredWeightSet> SetWeightSet(SetWeightSetRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            if (request.Details.StandardId.Length > 0)
            {
                await work.Session.KnownStandardAsync(request.Details.StandardId, "details.standardId");
            }

            await work.LockRegisterAsync();
            var key = Register.Key(request.Details.Serial);
            var old = await work.Session.Query<WeightSetState>().FirstOrDefaultAsync(set => set.SerialKey == key);
            var set = await work.LoadAsync<WeightSetState>(old?.Id ?? UnitOfWork.NewId("wts"));
            set.Append(request.Details.Says(old?.Details) ? [] : [new WeightSetRecorded(request.Details)]);
            return set.State!.ToMessage();
        });

    public override async Task<RegisteredWeightSet> GetWeightSet(GetWeightSetRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var set = (await session.RequireAsync<WeightSetState>(request.WeightSetId, "weightSetId")).ToMessage();
        if (set.Details.StandardId.Length > 0)
        {
            var standard = await session.KnownStandardAsync(set.Details.StandardId);
            var device = standard.Under(standard.InForce(context.Today(journal)));
            set.Gauge = new()
            {
                Name = set.Details.Name,
                Unit = set.Details.Unit.Or(device.Range?.Unit ?? ""),
                Piston = device.Piston,
                Weights = { set.Details.Weights },
            };
            if (device.Range?.Unit == set.Gauge.Unit)
            {
                set.Gauge.UpperLimit = device.Range.Upper;
            }
        }

        return set;
    }

    public override async Task<ListWeightSetsResponse> ListWeightSets(
        ListWeightSetsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var standard = request.StandardId;
        var rows = session.Query<WeightSetState>().Holding(request.Query);
        var (page, next) = await rows.WhereIf(standard.Length > 0, set => set.StandardId == standard)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        return new() { WeightSets = { page.Select(set => set.ToMessage()) }, NextPageToken = next };
    }
}

internal sealed class SetWeightSetValidator : AbstractValidator<SetWeightSetRequest>
{
    public SetWeightSetValidator() =>
        RuleFor(request => request.Details)
            .Required()
            .ChildRules(rules =>
            {
                rules.RuleFor(set => set.Name).Required().AtMost(200);
                rules.RuleFor(set => set.Serial).Required().AtMost(100);
                rules.RuleFor(set => set.ValidUntil).Day();
                rules
                    .RuleFor(set => set.Unit)
                    .Must(unit => Metrology.PressureUnit.Find(unit) is not null)
                    .Because(Texts.Get("fault.pressure_unit", Devices.PressureUnits))
                    .When(set => set.Unit.Length > 0 || set.Weights.Any(weight => weight.HasNominalPressure));
                rules
                    .RuleFor(set => set.Weights)
                    .Required()
                    .Must(weights => weights.DistinctBy(weight => weight.Id).Count() == weights.Count)
                    .Because(Texts.Get("fault.marks_twice"));
                rules
                    .RuleForEach(set => set.Weights)
                    .Must(weight => weight.HasMassKg != weight.HasConventionalMassKg)
                    .Because(Texts.Get("fault.one_mass"))
                    .ChildRules(pieces =>
                    {
                        pieces.RuleFor(weight => weight.Id).Required();
                        pieces.RuleFor(weight => weight.MassKg).Positive().When(weight => weight.HasMassKg);
                        pieces
                            .RuleFor(weight => weight.ConventionalMassKg)
                            .Positive()
                            .When(weight => weight.HasConventionalMassKg);
                        pieces
                            .RuleFor(weight => weight.NominalMassKg)
                            .Positive()
                            .When(weight => weight.HasNominalMassKg);
                        pieces.RuleFor(weight => weight.DensityKgM3).Positive().When(weight => weight.HasDensityKgM3);
                    });
            });
}

using Calibration.Contracts.Calculating;
using Calibration.Contracts.Evaluating;
using Grpc.Core;

namespace Calibration.Calculation.Evaluations;

internal sealed class CalculationApi : CalculationService.CalculationServiceBase, IDisposable
{
    // A simulation takes every core and up to 200 MB, so they run one after another.
    private readonly SemaphoreSlim simulation = new(1);

    public override Task<ListProceduresResponse> ListProcedures(
        ListProceduresRequest request,
        ServerCallContext context
    ) =>
        Task.FromResult(
            new ListProceduresResponse
            {
                CalculationVersion = Evaluator.CalculationVersion,
                Procedures =
                {
                    Procedures.All.Select(procedure => new ListProceduresResponse.Types.Procedure
                    {
                        Id = procedure.Id,
                        Name = procedure.Name.English,
                        NameZh = procedure.Name.Chinese,
                        Calibration = procedure.IsCalibration,
                        Body = procedure.Body.JsonName,
                    }),
                },
            }
        );

    public override Task<Evaluation> EvaluateRecord(EvaluateRecordRequest request, ServerCallContext context) =>
        Task.FromResult(new SentRecord(request.Record, request.File).Use(Evaluator.Evaluate));

    public override Task<Evaluation> PreviewRecord(EvaluateRecordRequest request, ServerCallContext context) =>
        Task.FromResult(new SentRecord(request.Record, request.File).Use(Evaluator.Preview));

    public override Task<Plan> PlanRecord(PlanRecordRequest request, ServerCallContext context) =>
        Task.FromResult(
            new SentRecord(request.Record, request.File).Use(heading => Planner.Plan(heading, request.Candidates))
        );

    public override async Task<PressureResult> CalculatePressure(PressureRequest request, ServerCallContext context)
    {
        if (request.MonteCarlo is null)
        {
            return Calculators.Pressure(request);
        }

        await simulation.WaitAsync(context.CancellationToken);
        try
        {
            return await Task.Run(() => Calculators.Pressure(request, cancellation: context.CancellationToken));
        }
        finally
        {
            simulation.Release();
        }
    }

    public override Task<LoadResult> CalculateLoad(LoadRequest request, ServerCallContext context) =>
        Task.FromResult(Calculators.Load(request));

    public override Task<TrimResult> CalculateTrim(TrimRequest request, ServerCallContext context) =>
        Task.FromResult(Calculators.Trim(request));

    public void Dispose() => simulation.Dispose();
}

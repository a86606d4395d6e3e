using Calibration.Contracts.Api;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class ListLabProceduresValidator : AbstractValidator<ListLabProceduresRequest>
{
    public ListLabProceduresValidator() => RuleFor(request => request.Date).Date();
}

internal sealed class GetProcedureValidator : AbstractValidator<GetProcedureRequest>
{
    public GetProcedureValidator()
    {
        RuleFor(request => request.Procedure).Required();
        RuleFor(request => request.Date).Date();
    }
}

internal sealed partial class ProceduresApi
{
    public override async Task<ListLabProceduresResponse> ListLabProcedures(
        ListLabProceduresRequest request,
        ServerCallContext context
    )
    {
        var day = CivilDates.Parse(request.Date) ?? Today(context);
        return new()
        {
            Procedures = { await journal.ProceduresAsync(context.LabId(), day, request.IncludeNotInForce) },
        };
    }

    public override async Task<LabProcedure> GetProcedure(GetProcedureRequest request, ServerCallContext context)
    {
        if (Procedures.Find(request.Procedure) is { } builtIn)
        {
            return ProcedureQueries.BuiltIn(builtIn);
        }

        var day = CivilDates.Parse(request.Date) ?? Today(context);
        var known = await journal.DefinedProceduresAsync(context.LabId());
        return await journal.DescribeAsync(known.Named(request.Procedure, request.OwnerLabId), context.LabId(), day);
    }

    public override Task<ListProcedureTemplatesResponse> ListProcedureTemplates(
        ListProcedureTemplatesRequest request,
        ServerCallContext context
    )
    {
        var templates =
            from id in DefinitionTemplates.Ids
            let definition = DefinitionFile.Read(DefinitionTemplates.Text(id)!).Definition!
            select new ProcedureTemplate
            {
                Id = id,
                Name = definition.Name.English,
                NameZh = definition.Name.Chinese,
                Text = definition.Text,
            };
        return Task.FromResult(new ListProcedureTemplatesResponse { Templates = { templates } });
    }
}

using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

/// <summary>What the use cases of this folder share.</summary>
internal sealed partial class ProceduresApi(Journal journal, IStandings standings)
    : ProcedureService.ProcedureServiceBase
{
    /// <summary>Within a lab an id means one procedure, whichever lab owns it. So all labs' writes take turns.</summary>
    private static async Task<IReadOnlyList<ProcedureState>> LockProceduresAsync(UnitOfWork work)
    {
        await work.LockAsync("procedures", Journal.Institute);
        return await work.Session.DefinedProceduresAsync(work.Lab);
    }

    /// <exception cref="RefusalException">The procedure is built in, unknown, or another lab's.</exception>
    private static ProcedureState Own(IReadOnlyList<ProcedureState> known, string procedure, string lab)
    {
        var state = Defined(known, procedure);
        if (state.LabId != lab)
        {
            throw Refuse.Denied("procedure_of_another_lab", procedure);
        }

        return state;
    }

    private static ProcedureState Defined(IReadOnlyList<ProcedureState> known, string procedure, string owner = "")
    {
        if (Procedures.Find(procedure) is not null)
        {
            throw Refuse.Precondition("procedure", "procedure_built_in", procedure);
        }

        return known.Named(procedure, owner);
    }

    private static async Task<LabProcedure> AppendAsync(
        UnitOfWork work,
        ProcedureState state,
        IReadOnlyList<object> events,
        DateOnly today
    )
    {
        var stream = await work.LoadAsync<ProcedureState>(state.Id, state.LabId);
        stream.Append(events);
        return stream.State!.ToMessage(work.Lab, today);
    }

    private Task<LabProcedure> ChangeOwnAsync(
        ServerCallContext call,
        IMessage request,
        string procedure,
        Func<ProcedureState, IReadOnlyList<object>> decide
    ) => journal.WriteAsync(call, request, async work =>
        {
            var state = Own(await LockProceduresAsync(work), procedure, work.Lab);
            return await AppendAsync(work, state, decide(state), Today(call));
        });

    private DateOnly Today(ServerCallContext call) => call.Caller().Lab.DateAt(journal.Clock.GetUtcNow());
}

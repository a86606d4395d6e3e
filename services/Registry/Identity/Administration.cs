using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Registry.Identity;

/// <summary>
/// Administrators' writes are rare, and their rules span streams: no two people share a login, and someone is left to administer.
/// So they all take turns, across labs and replicas.
/// </summary>
internal static class Administration
{
    public static Task<TAnswer> AdministerInstituteAsync<TAnswer>(
        this Journal journal,
        ServerCallContext call,
        IMessage request,
        Func<UnitOfWork, Task<TAnswer>> decide
    )
        where TAnswer : IMessage, new() =>
        journal.WriteAsync(Journal.Institute, call.Caller().Actor(), request, InTurn(decide));

    public static Task<TAnswer> AdministerLabAsync<TAnswer>(
        this Journal journal,
        ServerCallContext call,
        IMessage request,
        Func<UnitOfWork, Task<TAnswer>> decide
    )
        where TAnswer : IMessage, new() => journal.WriteAsync(call, request, InTurn(decide));

    public static Task TakeTurnAsync(this UnitOfWork work) => work.LockAsync("administration", Journal.Institute);

    /// <summary>The caller, if a person signed in. A key cannot stand in where it could outlive itself or leave its lab.</summary>
    public static Caller InPerson(this ServerCallContext call)
    {
        if (call.Caller().SessionId.Length == 0)
        {
            throw Refuse.Denied("session_needed");
        }

        return call.Caller();
    }

    private static Func<UnitOfWork, Task<TAnswer>> InTurn<TAnswer>(Func<UnitOfWork, Task<TAnswer>> decide) =>
        async work =>
        {
            await work.TakeTurnAsync();
            return await decide(work);
        };
}

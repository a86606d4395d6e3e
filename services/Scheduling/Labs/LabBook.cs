using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Scheduling.Labs;

[Event("lab_noted")]
public sealed record LabNoted(long SourceVersion, Lab Lab);

internal sealed record KnownLab(LabNoted Latest) : IState<KnownLab>
{
    public static KnownLab? After(KnownLab? state, EventEnvelope envelope) =>
        envelope.Data is LabNoted noted ? new(noted) : state;
}

/// <summary>Labs' names and time zones, for work that has no caller to tell them.</summary>
internal sealed class LabBook(Journal journal, Peers peers)
{
    /// <summary>Registry is asked only while the lab's own fact has yet to come.</summary>
    public async Task<Lab> FindAsync(string id) =>
        (await journal.ReadAsync<KnownLab>(id, id)).State?.Latest.Lab
        ?? await peers.AskAsync(ServiceNames.Registry, null, invoker =>
            new AccessService.AccessServiceClient(invoker).FindLabAsync(new() { LabId = id })
        );
}

internal sealed class LabFacts : IFactHandler<LabDescribed>
{
    public async Task HandleAsync(LabDescribed fact, UnitOfWork work)
    {
        var lab = await work.LoadAsync<KnownLab>(fact.Lab.Id);
        if (fact.Origin.StreamVersion > (lab.State?.Latest.SourceVersion ?? 0))
        {
            lab.Append(new LabNoted(fact.Origin.StreamVersion, fact.Lab));
        }
    }
}

internal sealed class LabsModule : IServiceModule
{
    public void Register(IServiceCollection services) => services.AddSingleton<LabBook>();
}

using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Operations;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf;
using Microsoft.Extensions.DependencyInjection;
using Wolverine.Runtime;
using Wolverine.Runtime.Handlers;

namespace Calibration.ServiceDefaults.Messaging;

/// <summary>Wolverine's handler of one kind of fact. It is written out, so that no code is generated or compiled at run time.</summary>
internal sealed class FactReceiver<TFact> : MessageHandler<TFact>
    where TFact : IMessage
{
    protected override Task HandleAsync(TFact message, MessageContext context, CancellationToken cancellation)
    {
        var services = context.Runtime.Services;
        Telemetry.Follow(context.Runtime.Options.ServiceName, message);
        if (message.Origin() is not { } origin)
        {
            throw new InvalidDataException($"{message.Descriptor.Name} has no origin.");
        }

        return services
            .GetRequiredService<Journal>()
            .ActAsync(origin.LabId, origin.Actor, origin.Id, async work =>
            {
                foreach (var handler in services.GetServices<IFactHandler<TFact>>())
                {
                    await handler.HandleAsync(message, work);
                }
            });
    }
}

internal static class FactOrigins
{
    public static FactOrigin? Origin(this IMessage fact) =>
        (FactOrigin?)fact.Descriptor.FindFieldByName("origin")?.Accessor.GetValue(fact);
}

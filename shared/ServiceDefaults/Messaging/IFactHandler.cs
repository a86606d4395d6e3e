using Calibration.ServiceDefaults.Store;
using Google.Protobuf;

namespace Calibration.ServiceDefaults.Messaging;

/// <summary>
/// Takes in one kind of fact. All of a service's handlers of it share one unit of work, in the fact's lab and by its actor. A repeat of a
/// fact never reaches the store, but facts come in any order.
/// </summary>
public interface IFactHandler<in TFact>
    where TFact : IMessage
{
    Task HandleAsync(TFact fact, UnitOfWork work);
}

using Calibration.Contracts.Api;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Grpc.Core;
using JasperFx;
using JasperFx.CodeGeneration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Wolverine;
using Wolverine.Configuration;
using Wolverine.ErrorHandling;
using Wolverine.Postgresql;
using Wolverine.RabbitMQ;
using Wolverine.Runtime;
using Wolverine.Runtime.Handlers;
using IMessage = Google.Protobuf.IMessage;

namespace Calibration.ServiceDefaults.Messaging;

/// <summary>Wolverine, with a durable outbox and inbox. Each service has one queue, in RabbitMQ or in the database.</summary>
internal static class MessagingSetup
{
    private static readonly FactSerializer Serializer = new();

    public static void AddMessaging(this IServiceCollection services, ServiceIdentity service, ServiceSettings settings)
    {
        foreach (var type in service.Classes)
        {
            foreach (
                var handler in type.GetInterfaces()
                    .Where(face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IFactHandler<>))
            )
            {
                services.AddSingleton(handler, type);
            }
        }

        // Discovery warns that it found no handlers: ours are given to it below.
        services.AddLogging(logging => logging.AddFilter("Wolverine.Configuration.HandlerDiscovery", LogLevel.Error));
        services.AddSingleton<BrokerStartup>();
        services.AddWolverine(ExtensionDiscovery.ManualOnly, wolverine =>
        {
            wolverine.ServiceName = service.Name;
            wolverine.ApplicationAssembly = service.Assembly;
            wolverine.Discovery.DisableConventionalDiscovery();
            wolverine.CodeGeneration.TypeLoadMode = TypeLoadMode.Static;
            wolverine.AutoBuildMessageStorageOnStartup = AutoCreate.CreateOrUpdate;
            wolverine.AddSerializer(Serializer);
            wolverine.MessagePartitioning.ByMessage<IMessage>(fact => fact.Origin()?.StreamId ?? "");
            foreach (var fact in ApiCatalog.Facts.Where(fact => fact.Receivers().Contains(service.Name)))
            {
                wolverine.AddMessageHandler(
                    fact.ClrType,
                    (IMessageHandler)Activator.CreateInstance(typeof(FactReceiver<>).MakeGenericType(fact.ClrType))!
                );
            }

            SetRecovery(wolverine);
            if (settings.Broker is { } broker)
            {
                RouteThroughRabbit(wolverine, service, broker);
            }
            else
            {
                RouteThroughDatabase(wolverine, service);
            }
        });

        if (settings.Broker is not null)
        {
            DeferWolverineStart(services);
        }
    }

    // Wolverine registers its runtime as a hosted service through a factory, so only the factory's result tells which.
    private static void DeferWolverineStart(IServiceCollection services)
    {
        foreach (var (index, added) in services.Index().ToList())
        {
            if (added.ServiceType == typeof(IHostedService) && added.ImplementationFactory is { } create)
            {
                services[index] = ServiceDescriptor.Singleton(typeof(IHostedService), provider =>
                {
                    var hosted = create(provider);
                    return hosted is IWolverineRuntime ? provider.GetRequiredService<BrokerStartup>() : hosted;
                });
            }
        }
    }

    private static void SetRecovery(WolverineOptions wolverine)
    {
        var durability = wolverine.Durability;
        durability.DurabilityMetricsEnabled = false;
        durability.ScheduledJobFirstExecution = TimeSpan.FromMilliseconds(500);
        durability.ScheduledJobPollingTime = TimeSpan.FromSeconds(1);
        durability.HealthCheckPollingTime = TimeSpan.FromSeconds(2);
        durability.StaleNodeTimeout = TimeSpan.FromSeconds(10);
        durability.CheckAssignmentPeriod = TimeSpan.FromSeconds(5);
        durability.InboxStaleTime = durability.OutboxStaleTime = TimeSpan.FromSeconds(30);

        // An outage or a conflict passes. Anything else is a poison message, which is set aside for the operator.
        wolverine
            .OnException(error =>
                Failures.IsOutage(error)
                || error is RefusalException { Code: StatusCode.Unavailable or StatusCode.Aborted }
            )
            .ScheduleRetryIndefinitely(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(5));
        wolverine
            .OnAnyException()
            .RetryWithCooldown(TimeSpan.FromMilliseconds(200), TimeSpan.FromSeconds(1))
            .Then.MoveToErrorQueue();
    }

    private static void RouteThroughRabbit(WolverineOptions wolverine, ServiceIdentity service, Uri broker)
    {
        var rabbit = wolverine.UseRabbitMq(connection =>
            (connection.Uri, connection.NetworkRecoveryInterval) = (broker, TimeSpan.FromSeconds(1))
        );

        // Without confirms, the outbox would forget a fact that the broker never took.
        rabbit
            .AutoProvision()
            .DisableDeadLetterQueueing()
            .DisableSystemRequestReplyQueueDeclaration()
            .ConfigureChannelCreation(channel =>
            {
                channel.PublisherConfirmationsEnabled = true;
                channel.PublisherConfirmationTrackingEnabled = true;
            });
        wolverine
            .ListenToRabbitQueue(QueueOf(service.Name))
            .UseDurableInbox()
            .PartitionProcessingByGroupId(PartitionSlots.Five);
        foreach (var (fact, receiver) in Routes())
        {
            wolverine.Publish(rule =>
                rule.Message(fact).ToRabbitQueue(QueueOf(receiver)).UseDurableOutbox().DefaultSerializer(Serializer)
            );
        }

        static string QueueOf(string name) => "calibration." + name;
    }

    private static void RouteThroughDatabase(WolverineOptions wolverine, ServiceIdentity service)
    {
        wolverine.Durability.Mode = DurabilityMode.Solo;
        wolverine.Transports.GetOrCreate<Wolverine.Postgresql.Transport.PostgresqlTransport>().AutoProvision = true;
        wolverine
            .ListenToPostgresqlQueue(service.Name)
            .PollingInterval(TimeSpan.FromMilliseconds(100))
            .MaximumMessagesToReceive(500)
            .UseDurableInbox()
            .PartitionProcessingByGroupId(PartitionSlots.Five);
        foreach (var (fact, receiver) in Routes())
        {
            wolverine.Publish(rule =>
                rule.Message(fact).ToPostgresqlQueue(receiver).UseDurableOutbox().DefaultSerializer(Serializer)
            );
        }
    }

    private static IEnumerable<(Type Fact, string Receiver)> Routes() =>
        ApiCatalog.Facts.SelectMany(fact => fact.Receivers().Select(receiver => (fact.ClrType, receiver)));
}

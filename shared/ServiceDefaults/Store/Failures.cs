using JasperFx;
using Marten.Exceptions;
using Npgsql;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Sorts what the store throws.</summary>
public static class Failures
{
    /// <summary>Another write came first.</summary>
    public static bool IsConflict(Exception error) =>
        Causes(error)
            .Any(cause =>
                cause
                    is ConcurrencyException
                        or ExistingStreamIdCollisionException
                        or DocumentAlreadyExistsException
                        or PostgresException
                        {
                            SqlState: PostgresErrorCodes.UniqueViolation
                                or PostgresErrorCodes.DeadlockDetected
                                or PostgresErrorCodes.SerializationFailure
                        }
            );

    /// <summary>The database is out of reach, for now.</summary>
    public static bool IsOutage(Exception error) =>
        Causes(error)
            .Any(cause =>
                cause
                    is NpgsqlException { IsTransient: true }
                        or (NpgsqlException and not PostgresException)
                        or TimeoutException
            );

    private static IEnumerable<Exception> Causes(Exception error) =>
        error switch
        {
            AggregateException several => several.InnerExceptions.SelectMany(Causes),
            { InnerException: { } inner } => Causes(inner).Prepend(error),
            _ => [error],
        };
}

using Marten;
using Weasel.Postgresql;
using Weasel.Postgresql.Tables;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Plain tables in a service's schema, which Marten migrates with its own.</summary>
public static class PlainTables
{
    /// <summary>Each column is written "name type", and none may be null.</summary>
    public static Table AddTable(this StoreOptions store, string name, string[] key, params string[] columns)
    {
        var table = new Table(
            new PostgresqlObjectName(store.DatabaseSchemaName, name, SchemaUtils.IdentifierUsage.General)
        );
        foreach (var column in key.Concat(columns))
        {
            var words = column.Split(' ', 2);
            var added = table.AddColumn(words[0], words[1]).NotNull();
            if (key.Contains(column))
            {
                added.AsPrimaryKey();
            }
        }

        store.Storage.ExtendedSchemaObjects.Add(table);
        return table;
    }
}
